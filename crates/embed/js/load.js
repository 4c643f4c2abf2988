// Downloads, with errors that name their cause, and the alert that tells of one.
import { make, messageOf } from "./shadow.js";

export class DownloadError extends Error {
  /** Whether asking again is of no use until the page has been loaded again. */
  needsReload = false;
}

/** @param {URL | string} url */
function download(url) {
  return fetch(url).catch(() => {
    const cause = String(url).startsWith("file:") ? "it needs a web server" : "check the network, CORS and connect-src";
    throw new DownloadError(`${url} could not be fetched: ${cause}`);
  });
}

/** @param {string} url */
export async function downloadBytes(url) {
  const response = await download(url);
  if (!response.ok) throw new DownloadError(`${url} gave status ${response.status}`);
  const bytes = await response.arrayBuffer().catch(() => {
    throw new DownloadError(`${url} was cut short`);
  });
  return new Uint8Array(bytes);
}

/** One download serves the page, unless it fails. @type {Map<string, Promise<WebAssembly.Module>>} */
const compiled = new Map();

/**
 * Starts a wasm-bindgen module, if it has not been started.
 * @template Exports
 * @param {(options: { module: WebAssembly.Module }) => Exports} initSync
 * @param {URL} url
 */
export async function instantiate(initSync, url) {
  const compiling = compiled.get(url.href) ?? compile(url).catch((error) => {
    compiled.delete(url.href);
    console.error(`Perigee: ${messageOf(error)}`);
    throw error;
  });
  compiled.set(url.href, compiling);
  return initSync({ module: await compiling });
}

/** @param {URL} url */
async function compile(url) {
  if (!globalThis.WebAssembly) throw new Error("this browser has WebAssembly turned off");
  const response = await download(url);
  if (response.status === 404) throw await reloadError(`${url} gave status 404`);
  if (!response.ok) throw new DownloadError(`${url} gave status ${response.status}`);
  const type = response.headers.get("content-type");
  try {
    if (type === "application/wasm") return await WebAssembly.compileStreaming(response);
    console.warn(`Perigee: ${url} has the MIME type ${type}; serve it as application/wasm.`);
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch (cause) {
    const isBlocked = /Content.Security|CSP|unsafe-eval/i.test(messageOf(cause));
    if (isBlocked) throw new Error("the Content Security Policy needs 'wasm-unsafe-eval' in script-src", { cause });
    throw new DownloadError(`${url} is not the WebAssembly that was expected`, { cause });
  }
}

/**
 * A browser may remember that an import failed for as long as the page is open, so only a reload mends one.
 * @template Module
 * @param {Promise<Module>} importing
 * @param {string} failure
 */
export function imported(importing, failure) {
  return importing.catch(async () => {
    throw await reloadError(failure);
  });
}

/**
 * The error for a file of ours that may have gone with its release. This script is then out of
 * date too, so the browser's copy of it is renewed for the reload.
 * @param {string} message
 */
export async function reloadError(message) {
  await fetch(import.meta.url, { cache: "reload" }).catch(() => {});
  const error = new DownloadError(message);
  error.needsReload = true;
  return error;
}

/**
 * An alert, with the button that mends the failure.
 * @param {DownloadError} error
 * @param {string} words
 * @param {() => void} tryAgain
 */
export function failureAlert(error, words, tryAgain) {
  const button = make("button", {}, error.needsReload ? "Reload the page" : "Try again");
  button.onclick = error.needsReload ? () => location.reload() : tryAgain;
  return make("p", { class: "failure", role: "alert" }, button, words);
}
