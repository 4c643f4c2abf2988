// The second part of a release's WebAssembly, which crates/xtask/split.js makes. The app and the
// embed each have one, and say when to download it.

/** A build that is not split has none. @type {URL | undefined} */
let address;
/** @type {WebAssembly.Module | undefined} */
let compiled;
/** @type {Promise<unknown> | undefined} */
let download;

/** After a failure, `downloadNow` tries again and reports. */
export function prefetch() {
  download ??= address && fetch(address)
    .then((response) => response.arrayBuffer())
    .then(WebAssembly.compile)
    .then((module) => (compiled ??= module), () => {});
  return download;
}

/** A call cannot wait for a promise, so one that comes too early holds the page up. */
function downloadNow() {
  const request = new XMLHttpRequest();
  request.open("GET", `${address}`, false);
  // A blocking request gives only text, and this character set keeps each byte.
  request.overrideMimeType("text/plain; charset=x-user-defined");
  request.send();
  return new WebAssembly.Module(Uint8Array.from(request.responseText, (it) => it.charCodeAt(0)));
}

/**
 * Notes where the second part is, and returns what makes the first part's imports. Each of those
 * calls the function of its name in the second.
 * @param {URL} url
 * @param {() => WebAssembly.ModuleImports} first The first part's exports.
 * @returns {(imports: WebAssembly.Imports) => WebAssembly.Imports}
 */
export function later(url, first) {
  address = url;
  /** @type {WebAssembly.Exports | undefined} */
  let second;
  return (imports) => {
    const start = () => new WebAssembly.Instance((compiled ??= downloadNow()), { ...imports, first: first() }).exports;
    /** @param {string} name @param {unknown[]} values */
    const call = (name, values) => /** @type {Function} */ ((second ??= start())[name])(...values);
    return { ...imports, later: new Proxy({}, { get: (_, name) => (/** @type {unknown[]} */ ...values) => call(String(name), values) }) };
  };
}
