// The second part of a release's WebAssembly, which crates/xtask/split.js makes. It is downloaded at
// the first sign of a person, so that it is there by their first click.
const ADDRESS = new URL("app_later.wasm", import.meta.url);

/** @type {WebAssembly.Module | undefined} */
let compiled;
/** @type {Promise<unknown> | undefined} */
let download;

/** After a failure, `downloadNow` tries again and reports. */
function prefetch() {
  download ??= fetch(ADDRESS)
    .then((response) => response.arrayBuffer())
    .then(WebAssembly.compile)
    .then((module) => (compiled ??= module), () => {});
  return download;
}

/** A call cannot wait for a promise, so one that comes too early holds the page up. */
function downloadNow() {
  const request = new XMLHttpRequest();
  request.open("GET", ADDRESS, false);
  // A blocking request gives only text, and this character set keeps each byte.
  request.overrideMimeType("text/plain; charset=x-user-defined");
  try {
    request.send();
    return new WebAssembly.Module(Uint8Array.from(request.responseText, (it) => it.charCodeAt(0)));
  } catch (cause) {
    throw new WebAssembly.RuntimeError(`${ADDRESS} could not be downloaded: ${cause}`);
  }
}

for (const sign of ["pointermove", "pointerdown", "keydown", "dragenter"]) addEventListener(sign, prefetch, { once: true });
// A service worker has the file at hand, and offline a blocking request would not reach it.
if (/^#\/(?!script)/.test(location.hash) || navigator.serviceWorker?.controller) await prefetch();

/**
 * The first part's imports, each of which calls the function of its name in the second.
 * @param {WebAssembly.ModuleImports} bindings
 * @param {() => WebAssembly.ModuleImports} first The first part's exports.
 */
export function later(bindings, first) {
  /** @type {WebAssembly.Exports | undefined} */
  let second;
  const start = () => new WebAssembly.Instance((compiled ??= downloadNow()), { "./app_bg.js": bindings, first: first() }).exports;
  /** @param {string} name @param {unknown[]} values */
  const call = (name, values) => /** @type {Function} */ ((second ??= start())[name])(...values);
  return new Proxy({}, { get: (_, name) => (/** @type {unknown[]} */ ...values) => call(String(name), values) });
}
