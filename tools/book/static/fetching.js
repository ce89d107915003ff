// Fetch the book's large files once. Their names follow their content, so a kept one is never stale.

/** @typedef {{file: string, size: number}} Archive */

/**
 * Open this book's own store, which a server's "no-store" cannot forbid. A page that is not served
 * securely has none, and relies on the browser's ordinary cache.
 * @param {URL} folder
 */
async function storeOf(folder) {
  try {
    return await caches.open(`surfacelab ${folder.pathname}`);
  } catch {
    return null;
  }
}

/**
 * Keep a file, in place of its earlier versions.
 * @param {Cache} store
 * @param {URL} address
 * @param {Blob} content
 */
async function keep(store, address, content) {
  /** @type {(href: string) => string} */
  const stem = (href) => href.replace(/-\w+\.bin$/, "");
  for (const old of await store.keys()) {
    if (stem(old.url) === stem(address.href)) await store.delete(old);
  }
  await store.put(address, new Response(content));
}

/**
 * @param {URL} address
 * @param {(bytes: number) => void} arrived
 */
async function download(address, arrived) {
  // A failure may have been cached too.
  let response = await fetch(address, { cache: "force-cache" });
  if (!response.ok) response = await fetch(address, { cache: "reload" });
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const counting = new TransformStream({
    transform(piece, next) {
      arrived(piece.byteLength);
      next.enqueue(piece);
    },
  });
  return new Response(response.body.pipeThrough(counting)).blob();
}

/**
 * Give the bytes of a file that archives.py compressed.
 * @param {URL} folder
 * @param {Archive} archive
 * @param {(bytes: number) => void} arrived Told of each piece.
 */
export async function unzipped(folder, { file, size }, arrived = () => {}) {
  const address = new URL(file, folder);
  const store = await storeOf(folder);
  const kept = await store?.match(address).then((found) => found?.blob()).catch(() => null);
  if (kept) arrived(size);
  const zipped = kept ?? (await download(address, arrived));
  const bytes = await new Response(zipped.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  if (store && !kept) await keep(store, address, zipped).catch(() => {}); // the disk may be full
  return bytes;
}

/**
 * Give a function that fetches one of bundle.py's scripts or styles, and returns a blob's address.
 * @param {URL} folder
 * @param {Record<string, Archive>} scripts
 */
export function scriptsIn(folder, scripts) {
  return async (/** @type {string} */ name) => {
    const type = `text/${name.endsWith(".css") ? "css" : "javascript"};charset=utf-8`;
    return URL.createObjectURL(new Blob([await unzipped(folder, scripts[name])], { type }));
  };
}
