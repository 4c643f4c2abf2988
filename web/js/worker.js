// Keeps one release of the app whole, for offline use. The build puts RELEASE above this line.
/* global RELEASE */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several copies of the app can share an origin, each under its own path.
const prefix = `perigee ${worker.registration.scope} `;
const cacheName = prefix + RELEASE.version;

worker.addEventListener("install", (event) => {
  // Past the HTTP cache, which could mix two releases.
  const requests = RELEASE.files.map((file) => new Request(file, { cache: "reload" }));
  event.waitUntil(caches.open(cacheName).then((cache) => cache.addAll(requests)));
});

worker.addEventListener("message", () => worker.skipWaiting());

worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));

worker.addEventListener("fetch", (event) => {
  const file = event.request.url.split(/[?#]/)[0].slice(worker.registration.scope.length) || "index.html";
  if (event.request.url.startsWith(worker.registration.scope) && RELEASE.files.includes(file)) {
    event.respondWith(caches.match(file, { cacheName }).then((kept) => kept ?? fetch(event.request)));
  }
});

async function takeOver() {
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}
