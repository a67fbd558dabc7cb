// JupyterLite's kernel loads this in place of Pyodide's entry. packing.py says what the files are.
import { loadPyodide as loadBare } from "./pyodide.mjs";

const address = (name) => new URL(name, import.meta.url).href;

// The page gives its worker no channel of ours, so every tab of the lab hears this.
const toPages = new BroadcastChannel("mclab-python");

async function fetchOrThrow(name, options) {
  const response = await fetch(address(name), options);
  if (!response.ok) throw new Error(`${address(name)} answered ${response.status}`);
  return response;
}

async function fetchBundle(index) {
  const size = index.first.reduce((sum, [, length]) => sum + length, 0);
  const bytes = new Uint8Array(size);
  const { body } = await fetchOrThrow(index.bundle);
  const reader = body.pipeThrough(new DecompressionStream("gzip")).getReader();
  let filled = 0;
  let reported = -1;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    bytes.set(part.value, filled);
    filled += part.value.length;
    const percent = Math.floor((100 * filled) / size);
    if (percent > reported) toPages.postMessage({ percent: (reported = percent) });
  }
  if (filled !== size) throw new Error("the download was cut short");
  return bytes;
}

// An import cannot wait for a promise, and a worker may block.
function fetchBlocking(FS, name, size) {
  const INPUT_OUTPUT_ERROR = 29;
  const request = new XMLHttpRequest();
  request.open("GET", address(name), false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    // The status is then 0.
  }
  if (request.status === 200 && request.response.byteLength === size) {
    return new Uint8Array(request.response);
  }
  toPages.postMessage({ isFileMissing: true });
  throw new FS.ErrnoError(INPUT_OUTPUT_ERROR);
}

function installFiles(FS, index, bytes) {
  const folders = new Set();
  function createFile(name, size) {
    const path = `${index.home}/${name}`;
    const folder = path.slice(0, path.lastIndexOf("/"));
    if (!folders.has(folder)) FS.mkdirTree(folder);
    folders.add(folder);
    return Object.assign(FS.create(path), { usedBytes: size });
  }
  let start = 0;
  for (const [name, size] of index.first) {
    createFile(name, size).contents = bytes.subarray(start, (start += size));
  }
  for (const [name, size, stored] of index.later) {
    let contents;
    Object.defineProperty(createFile(name, size), "contents", {
      get: () => (contents ??= fetchBlocking(FS, stored, size)),
      set: (value) => (contents = value),
    });
  }
}

// `packages` is there only to tell the kernel that it need not install them.
export async function loadPyodide({ packages, ...options }) {
  try {
    const index = await (await fetchOrThrow("index.json", { cache: "no-cache" })).json();
    const [pyodide, bytes] = await Promise.all([
      loadBare({ ...options, lockFileContents: index.lock, stdLibURL: address(index.standard) }),
      fetchBundle(index),
    ]);
    // The kernel's own handler would only log a crash, and stay busy. status.js hears this one.
    const reportCrash = () => reportError(new Error("mclab-python-crashed"));
    Object.defineProperty(pyodide._api, "on_fatal", { get: () => reportCrash, set() {} });
    installFiles(pyodide.FS, index, bytes);
    pyodide.runPython("import mclab_in_browser; mclab_in_browser.start()");
    return pyodide;
  } catch (error) {
    toPages.postMessage({ failure: String(error.message ?? error) });
    throw error;
  }
}
