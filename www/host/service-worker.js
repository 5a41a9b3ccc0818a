// Keeps one whole release for offline use. A release's cache is named by its folder's URL.

// `cargo xtask dist` fills this line in.
const RELEASE = { folder: "", files: [""] };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const home = worker.registration.scope;
const folder = `${home}${RELEASE.folder}/`;
/** How long a slow network may hold up a page that the cache can show. */
const PATIENCE_MS = 3000;

/** Stores all of this release or fails, in which case the previous one stays in charge. */
async function install() {
  const index = await fetch(`${home}index.html`, { cache: "no-cache" });
  const html = await index.text();
  if (!html.includes(RELEASE.folder)) throw new Error("index.html belongs to another release");
  const cache = await caches.open(folder);
  await cache.addAll(RELEASE.files.map((name) => folder + name));
  await cache.put(home, new Response(html, { headers: { "Content-Type": "text/html; charset=utf-8" } }));
  await worker.skipWaiting();
}

/** Drops this site's other releases, but for those that an open page still runs. */
async function dropOldReleases() {
  const { held = [] } = await navigator.locks.query();
  if (worker.registration.installing || worker.registration.waiting) return;
  for (const name of await caches.keys()) {
    const old = name !== folder && name.startsWith(`${home}release-`);
    if (old && !held.some((lock) => lock.name === name)) await caches.delete(name);
  }
}

/**
 * The host's page if it answers in time, so that a new release shows at once; else the stored one.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function page(request) {
  const fresh = fetch(request, { cache: "no-cache" });
  const stored = await caches.match(home, { cacheName: folder }).catch(() => undefined);
  if (!stored) return fresh;
  const usable = fresh.then(
    (response) => (response.ok || response.type === "opaqueredirect" ? response : stored),
    () => stored,
  );
  return Promise.race([usable, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, stored))]);
}

/**
 * A release's files never change, so any stored copy is right.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function file(request) {
  const stored = await caches.match(request, { ignoreVary: true }).catch(() => undefined);
  return stored ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));

worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim().then(dropOldReleases)));

worker.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const url = origin + pathname;
  if (url === home || url === `${home}index.html`) {
    event.respondWith(page(event.request));
    event.waitUntil(dropOldReleases());
  } else if (url.startsWith(`${home}release-`)) {
    event.respondWith(file(event.request));
  }
});
