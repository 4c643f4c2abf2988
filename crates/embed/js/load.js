// Downloads, with errors that name their cause.
import { messageOf } from "./shadow.js";

/** @param {URL | string} url */
export async function download(url) {
  const response = await fetch(url).catch(() => {
    const cause = String(url).startsWith("file:") ? "it needs a web server" : "check the network, CORS and connect-src";
    throw new Error(`${url} could not be fetched: ${cause}`);
  });
  if (!response.ok) throw new Error(`${url} gave status ${response.status}`);
  return response;
}

/**
 * Starts a wasm-bindgen module.
 * @template Exports
 * @param {(options: { module: WebAssembly.Module }) => Exports} initSync
 * @param {URL} url
 */
export async function instantiate(initSync, url) {
  if (!globalThis.WebAssembly) throw new Error("this browser has WebAssembly turned off");
  const response = await download(url).catch((error) => {
    // This script may be an older release's, whose files have gone. The next visit then gets the new one.
    fetch(import.meta.url, { cache: "reload" }).catch(() => {});
    throw error;
  });
  const type = response.headers.get("content-type");
  const streams = type === "application/wasm";
  if (!streams) console.warn(`Perigee: ${url} has the MIME type ${type}; serve it as application/wasm.`);
  try {
    return initSync({ module: await (streams ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer())) });
  } catch (error) {
    const blocked = /Content.Security|CSP|unsafe-eval/i.test(messageOf(error));
    const cause = blocked ? "the Content Security Policy needs 'wasm-unsafe-eval' in script-src" : `${url} is not the WebAssembly that was expected`;
    throw new Error(cause, { cause: error });
  }
}

/**
 * A text file's contents, however it was saved.
 * @param {string} url
 */
export async function downloadText(url) {
  const bytes = new Uint8Array(await (await download(url)).arrayBuffer());
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
