// Python's own thread. python.js sends it requests, and browser/kernel.py answers them.
import Delaunator from "delaunator";
import { parseTar } from "nanotar";
import { loadPyodide } from "pyodide";
// @ts-expect-error The package declares no types for this file.
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { unzipped } from "../../static/fetching.js";

/** @typedef {import("../../static/fetching.js").Archive} Archive */

const COURSE = "/course";
const SIGINT = 2;
const BETWEEN_LOOKS = 200; // ms
const STEPS_OF_PROGRESS = 50;

/** @type {(message: object, transfer?: Transferable[]) => void} */
const post = (message, transfer = []) => postMessage(message, { transfer });
/** The request that is being answered. */
let current = "";

/**
 * Fetch without returning to the event loop, as Python is waiting. Give null for a failure.
 * @param {string} address
 * @returns {ArrayBuffer | null}
 */
function fetchNow(address) {
  const request = Object.assign(new XMLHttpRequest(), { responseType: "arraybuffer" });
  try {
    request.open("GET", address, false);
    request.send();
  } catch {
    return null;
  }
  return request.status === 200 ? request.response : null;
}

/**
 * Make what Pyodide polls for Ctrl+C. It expects shared memory, which a static server cannot allow.
 * So the page gives the address of a blob, and revokes it when the reader presses Stop.
 * @param {string} lifeline
 * @returns {any}
 */
function interrupter(lifeline) {
  let nextLook = performance.now() + BETWEEN_LOOKS;
  return {
    get 0() {
      if (performance.now() < nextLook) return 0;
      const isCut = !fetchNow(lifeline);
      nextLook = performance.now() + BETWEEN_LOOKS;
      return isCut ? SIGINT : 0;
    },
    set 0(_) {},
  };
}

/**
 * Fetch the archives side by side, and report how much has arrived.
 * @param {URL} folder
 * @param {Archive[]} archives
 */
function fetchAll(folder, archives) {
  const total = archives.reduce((sum, { size }) => sum + size, 0);
  let loaded = 0;
  const step = () => Math.floor((STEPS_OF_PROGRESS * loaded) / total);
  const arrived = (/** @type {number} */ bytes) => {
    const before = step();
    loaded += bytes;
    if (step() > before) post({ kind: "progress", loaded, total });
  };
  const fetched = archives.map((archive) => unzipped(folder, archive, arrived));
  return Promise.all(fetched).catch((error) => {
    throw new Error(`it could not be downloaded (${error.message})`);
  });
}

/**
 * @param {ArrayBuffer} wasm
 * @param {ArrayBuffer} stdlib
 * @param {any} lock
 * @param {string} home
 */
function startPyodide(wasm, stdlib, lock, home) {
  // Pyodide would only log this, and wait for ever.
  if (!globalThis.WebAssembly?.validate(wasm)) throw new Error("this browser lacks the WebAssembly that it needs");
  // It takes its files only by address, so it is given these two at an address that is never asked.
  const indexURL = new URL("pyodide/", home).href;
  const files = new Map([
    [`${indexURL}pyodide.asm.wasm`, new Response(wasm, { headers: { "Content-Type": "application/wasm" } })],
    [`${indexURL}python_stdlib.zip`, new Response(stdlib)],
  ]);
  globalThis.fetch = async (address) => files.get(String(address)) ?? Response.error();
  return loadPyodide({ indexURL, packageBaseUrl: indexURL, lockFileContents: lock, createPyodideModule, stdin: () => null });
}

/**
 * Write an archive's files. Python's own tarfile would take a second longer.
 * @param {ArrayBuffer} tar
 * @param {any} disk Emscripten's file system.
 * @param {string} folder
 */
function unpack(tar, disk, folder) {
  for (const { name, data } of parseTar(tar)) {
    const path = `${folder}/${name}`;
    disk.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    disk.writeFile(path, data ?? "");
  }
}

/** @param {{home: string, runtime: Record<string, any>, folder: string, files: Archive | null}} site */
async function start({ home, runtime, folder, files }) {
  const { packages, onDemand } = runtime;
  const archives = [runtime.wasm, runtime.stdlib, ...packages, ...(files ? [files] : [])];
  const [wasm, stdlib, ...tars] = await fetchAll(new URL(home), archives);
  const pyodide = await startPyodide(wasm, stdlib, runtime.lock, home);
  tars.forEach((tar, index) => unpack(tar, pyodide.FS, index < packages.length ? runtime.sitePackages : COURSE));

  /** @type {(json: string, buffers: Uint8Array<ArrayBuffer>[]) => void} */
  const publish = (json, buffers) => post({ kind: "comm", parent: current, json, buffers }, buffers.map(({ buffer }) => buffer));
  const fetchPackage = (/** @type {string} */ name) => {
    post({ kind: "fetching", name, size: onDemand[name].size });
    return fetchNow(new URL(onDemand[name].file, home).href);
  };
  const answer = pyodide.pyimport("_book.start").start(`${COURSE}/${folder}`, publish, Object.keys(onDemand), fetchPackage, Delaunator);

  onmessage = ({ data: { id, json, buffers, lifeline } }) => {
    current = id;
    if (lifeline) post({ kind: "began", id });
    try {
      pyodide.setInterruptBuffer(lifeline && interrupter(lifeline));
      post({ kind: "reply", id, reply: JSON.parse(answer(json, buffers)) });
    } catch (error) {
      // The kernel catches whatever Python can, so this is an overflow of the stack or the memory.
      post({ kind: "crashed", reason: String(error) });
    }
  };
}

onmessage = ({ data }) =>
  start(data).then(
    () => post({ kind: "ready" }),
    (error) => post({ kind: "failed", reason: String(error.message).trim().split("\n").at(-1) }),
  );
