// A static host on the loopback address.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { SITE } from "./tools.js";

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".woff2": "font/woff2", ".wasm": "application/wasm" };

/** Serves `folder` under a sub-path, as GitHub Pages would. `pages` adds or replaces files, by name or by whole path. */
export async function serve(folder = SITE, base = "/some/where/") {
  const pages = new Map();
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://host");
    if (pathname === "/blank.html") return response.writeHead(200, { "content-type": TYPES[".html"] }).end("<!doctype html>");
    const name = pathname.slice(base.length).replace(/(^|\/)$/, "$1index.html");
    const file = path.join(folder, name);
    const page = pages.get(pathname) ?? pages.get(name) ?? (pathname.startsWith(base) && fs.existsSync(file) && { body: fs.readFileSync(file) });
    const headers = { "content-type": TYPES[path.extname(name)] ?? "text/plain", "access-control-allow-origin": "*", ...page.headers };
    response.writeHead(page ? (page.status ?? 200) : 404, headers).end(page.body);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const close = () => (server.close(), server.closeAllConnections());
  return { origin, url: origin + base, pages, close };
}
