// Keeps one release of the site whole, for offline use. The build puts RELEASE above this line.
/* global RELEASE */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several copies of the app can share an origin, each under its own path.
const prefix = `perigee ${worker.registration.scope} `;
const cacheName = prefix + RELEASE.version;
const NAMED_FOR_RELEASE = /\.[0-9a-f]{8}\.\w+$/;

worker.addEventListener("install", (event) => event.waitUntil(Promise.all(RELEASE.files.map(keep))));

worker.addEventListener("message", () => worker.skipWaiting());

worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));

worker.addEventListener("fetch", (event) => {
  // A browser may stop a worker as it activates, and never sends that event again.
  if (event.request.mode === "navigate") event.waitUntil(dropOlderReleases());
  const file = event.request.url.split(/[?#]/)[0].replace(/\/$/, "/index.html").slice(worker.registration.scope.length);
  if (event.request.url.startsWith(worker.registration.scope) && RELEASE.files.includes(file)) {
    event.respondWith(caches.match(file, { cacheName }).then((kept) => kept ?? fetch(event.request)));
  }
});

/** @param {string} file */
async function keep(file) {
  // The HTTP cache saves a second download, but could mix two releases where a name does not tell them apart.
  const response = await fetch(file, { cache: NAMED_FOR_RELEASE.test(file) ? "default" : "reload" });
  if (!response.ok) throw new Error(`${file} gave status ${response.status}`);
  // A copy has no record of a redirect, for which a browser would refuse it as a page.
  await (await caches.open(cacheName)).put(file, new Response(response.body, response));
}

async function takeOver() {
  await dropOlderReleases();
  await worker.clients.claim();
}

/** Caches are listed in the order of their making. One after ours belongs to an update on its way. */
async function dropOlderReleases() {
  const names = await caches.keys();
  const ownIndex = names.indexOf(cacheName);
  if (ownIndex === -1) return;
  for (const name of names.slice(0, ownIndex)) {
    if (name.startsWith(prefix)) await caches.delete(name);
  }
}
