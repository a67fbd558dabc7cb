// The build's trial run, which lists the files that mclab opens and compiles those it imports:
// node rehearse.mjs PYODIDE SITE_PACKAGES OUT
// Only Pyodide's own Python can write bytecode that it will accept.
import { pathToFileURL } from "node:url";

const [runtime, sitePackages, out] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(`${runtime}/pyodide.mjs`));
const pyodide = await loadPyodide();
const { FS } = pyodide;
const home = pyodide.runPython("import site; site.getsitepackages()[0]");
FS.mount(FS.filesystems.NODEFS, { root: sitePackages }, home);
FS.mkdir("/out");
FS.mount(FS.filesystems.NODEFS, { root: out }, "/out");

// Below Python, so that the libraries which the dynamic loader opens are seen too.
const opened = new Set();
const open = FS.open;
FS.open = (...words) => {
  const stream = open(...words);
  if (FS.isFile(stream.node.mode)) opened.add(stream.path.replace(`${home}/`, ""));
  return stream;
};
pyodide.runPython("import mclab_in_browser; mclab_in_browser.rehearse()");
const first = [...opened].sort();

pyodide.runPython(`
import importlib.util, marshal, pathlib, sys

UNCHECKED = (1).to_bytes(4, "little") + bytes(8)  # the source is never read to validate it
for module in list(sys.modules.values()):
    spec = vars(module).get("__spec__") if isinstance(module, type(sys)) else None
    if spec and spec.has_location and spec.origin.endswith(".py"):
        path = pathlib.Path("/out" + spec.origin + "c")
        path.parent.mkdir(parents=True, exist_ok=True)
        code = spec.loader.get_code(spec.name)
        path.write_bytes(importlib.util.MAGIC_NUMBER + UNCHECKED + marshal.dumps(code))
`);

opened.clear();
pyodide.runPython("mclab_in_browser.rehearse_the_rest()");
FS.writeFile("/out/opened.json", JSON.stringify({ first, later: [...opened].sort() }));
