// Keeps the lab in the browser, for a visit with no network. JupyterLite's service worker follows.
//
// build.json gives each file's hash, by which the file is fetched and kept. A page asks for that
// list as it opens, and then gets the files of that one build, whatever happens to the site.
{
  const SCOPE = registration.scope;
  const SHORT_WAIT_MS = 3000;
  const LONG_WAIT_MS = 60_000;
  const ROOM_FOR_WORK = 200e6; // bytes; the student's notebooks share the browser's allowance
  const NAMED_BY_HASH = /^python\/files\/(\w+)\.bin$/;
  const NO_BUILD = { id: "none", files: {} };

  const buildOfClient = new Map();
  const writes = new Set();
  const store = () => caches.open(`mclab ${SCOPE}`);
  const keyOf = (name) => `${SCOPE}kept/${name}`;
  const notFound = () =>
    new Response("The site did not send this. Check the network, then reload.", { status: 404 });
  const hasRoom = Promise.resolve(navigator.storage?.estimate?.()).then(
    (space) => !(space?.quota - space?.usage < ROOM_FOR_WORK),
    () => true,
  );

  // A browser may refuse its store, or be full. The lab then works from the network.
  const read = (name) => store().then((cache) => cache.match(keyOf(name))).catch(() => {});
  const write = (name, body) =>
    store().then((cache) => cache.put(keyOf(name), new Response(body))).catch(() => {});
  // The builds: "latest" seen on the site, last "opened" by a page, and last kept "whole".
  const recall = async (name) => (await read(name))?.json();
  const remember = (name, build) => write(name, JSON.stringify(build));

  // As key_of in cache.py.
  async function hashOf(bytes) {
    const digest = (input) => crypto.subtle.digest("SHA-256", input);
    const first = new Uint8Array(await digest(await digest(bytes)), 0, 10);
    return Array.from(first, (byte) => byte.toString(16).padStart(2, "0")).join("");
  }

  async function fetchLatest() {
    // A check by date would miss a build that has an earlier date, or the same.
    const response = await fetch(`${SCOPE}build.json`, { cache: "no-store" });
    const build = response.status === 404 ? NO_BUILD : await response.json();
    await remember("latest", build);
    return build;
  }

  // Return the site's build or, if the site does not answer, the one that is kept.
  async function chooseBuild(event) {
    const [whole, seen] = await Promise.all([recall("whole"), recall("latest")]);
    const latest = fetchLatest().catch(() => whole ?? seen ?? NO_BUILD);
    event.waitUntil(latest);
    // A late answer that told of a new build makes the next visit wait longer.
    const wait = seen?.id === whole?.id ? SHORT_WAIT_MS : LONG_WAIT_MS;
    const kept = new Promise((resolve) => whole && setTimeout(resolve, wait, whole));
    const build = await Promise.race([latest, kept]);
    await remember("opened", build);
    return build;
  }

  // Return the build of the page that asks. A worker has that of its page.
  function buildFor(event) {
    const { clientId, resultingClientId, request } = event;
    const build =
      request.mode === "navigate"
        ? chooseBuild(event)
        : (buildOfClient.get(clientId) ?? recall("opened").then((b) => b ?? chooseBuild(event)));
    const client = resultingClientId || clientId;
    if (client) buildOfClient.set(client, build);
    return build;
  }

  // Return a file's content as a stream, and keep it if it arrives whole. Null: the site lacks it.
  async function download(event, path, hash) {
    const isPacked = !NAMED_BY_HASH.test(path);
    const cache = (await hasRoom) ? "no-store" : "default"; // the browser's would keep a damaged file
    const response = await fetch(SCOPE + (isPacked ? `packed/${hash}.bin` : path), { cache });
    if (!response.ok) return null;
    const { body } = response;
    const [own, copy] = (isPacked ? body.pipeThrough(new DecompressionStream("gzip")) : body).tee();
    const writing = new Response(copy)
      .arrayBuffer()
      .then(async (bytes) => (await hasRoom) && (await hashOf(bytes)) === hash && write(hash, bytes))
      .catch(() => {})
      .finally(() => writes.delete(writing));
    writes.add(writing);
    event.waitUntil(writing);
    return own;
  }

  // Delete the kept files that belong neither to this build nor to that of an open page.
  async function deleteUnused(kept, build) {
    const open = (await clients.matchAll()).map(({ id }) => buildOfClient.get(id) ?? build);
    let text = "";
    for (const { files } of await Promise.all([build, ...open])) {
      // Python's index names the files that were fetched on demand, such as pandas.
      const index = await read(files["python/index.json"]?.[0]);
      text += JSON.stringify(files) + (await index?.text());
    }
    const named = new Set(text.match(/\w+/g));
    const unused = [...kept].filter((name) => /^[\da-f]{20}$/.test(name) && !named.has(name));
    const cache = await store();
    await Promise.all(unused.map((name) => cache.delete(keyOf(name))));
  }

  // List the files that are not kept yet. If there is none, this becomes the build for offline.
  async function listMissing(build) {
    if (build.id === NO_BUILD.id || !(await hasRoom)) return notFound();
    await Promise.all(writes);
    const kept = new Set((await (await store()).keys()).map(({ url }) => url.split("/").pop()));
    const missing = Object.keys(build.files).filter((path) => !kept.has(build.files[path][0]));
    if (!missing.length && build.id === (await recall("latest"))?.id) {
      await remember("whole", build);
      await deleteUnused(kept, build);
    }
    return new Response(JSON.stringify(missing));
  }

  async function answer(event) {
    const build = await buildFor(event);
    const url = new URL(event.request.url);
    const inside = `${url.origin}${url.pathname}`.slice(SCOPE.length);
    const path = decodeURIComponent(inside).replace(/(^|\/)$/, "$1index.html");
    if (path === "missing.json") return listMissing(build);
    if (build.files[`${path}/index.html`]) {
      return Response.redirect(`${SCOPE}${inside}/${url.search}`);
    }
    const [hash, type] = build.files[path] ?? [path.match(NAMED_BY_HASH)?.[1]];
    if (!hash) return fetch(event.request).catch(notFound);
    const body = (await read(hash))?.body ?? (await download(event, path, hash));
    const headers = { "Content-Type": type ?? "application/octet-stream" };
    return body ? new Response(body, { headers }) : notFound();
  }

  addEventListener("fetch", (event) => {
    const { method, url } = event.request;
    if (method === "GET" && url.startsWith(SCOPE)) event.respondWith(answer(event));
  });
  addEventListener("message", (event) => event.waitUntil(clients.claim()));
}
