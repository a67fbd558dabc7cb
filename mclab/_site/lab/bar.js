// The bar under the lab: whether Python is ready, where the work is, and how to take it away.
import * as files from "./files.js";

const siteUrl = (path) => new URL(`../${path}`, import.meta.url).href;
const element = (tag, properties, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};
const link = (path, text) => element("a", { href: siteUrl(path), target: "_blank" }, text);
const button = (text, onclick) => element("button", { onclick }, text);

const state = element("span", { className: "state" });
const notices = element("div", { role: "alert" });
const row = element(
  "div",
  { className: "row" },
  element("span", { role: "status" }, state),
  element("span", {}, "Your work is saved in this browser only."),
  link("docs/in-the-browser.html", "Help"),
  link("index.html", "Course"),
);
const bar = element("aside", { id: "mclab-bar", ariaLabel: "About this lab" }, notices, row);
document.body.append(bar);
new ResizeObserver(() => {
  document.documentElement.style.setProperty("--mclab-bar", `${bar.offsetHeight}px`);
  window.dispatchEvent(new Event("resize"));
}).observe(bar);

function setStatus(text, kind) {
  state.textContent = text;
  state.dataset.kind = kind;
}

// Show a notice in place of the last one on this subject. With no parts, only remove that one.
function notice(subject, ...parts) {
  notices.querySelector(`[data-subject="${subject}"]`)?.remove();
  if (!parts.length) return;
  const close = button("Close", () => notice(subject));
  notices.appendChild(element("div", { className: "row" }, ...parts, close)).dataset.subject =
    subject;
}

async function waitFor(found) {
  while (!found()) await new Promise((resolve) => setTimeout(resolve, 20));
  return found();
}

function showPythonStatus(session) {
  let isLoading = true;
  const loading = (percent) =>
    setStatus(percent < 100 ? `Loading Python… ${percent} %` : "Starting Python…", "loading");
  new BroadcastChannel("mclab-python").onmessage = ({ data }) => {
    if (data.isFileMissing) {
      notice("file", "A file of Python's could not be fetched. Check the network, then reload.");
    } else if (isLoading && data.failure) {
      setStatus("Python did not load.", "failed");
      notice("failure", `Check the network, then reload. Your work is safe. (${data.failure})`);
    } else if (isLoading) loading(data.percent);
  };
  const follow = (_, status) => {
    if (["starting", "restarting"].includes(status)) {
      isLoading = true;
      loading(0);
    }
    if (status === "idle") {
      isLoading = false;
      setStatus("Python is ready.", "ready");
      notice("stop");
    }
  };
  loading(0);
  session.statusChanged.connect(follow);
  follow(session, session.session?.kernel?.status);
}

function explainInterrupts(app, session) {
  app.commands.commandExecuted.connect((_, { id }) => {
    if (id.includes("interrupt") && session.session?.kernel?.status === "busy") {
      const restart = button("Restart Python", () => session.restartKernel());
      notice("stop", "In a browser, only a restart stops a running cell. Your code stays.", restart);
    }
  });
}

async function offerUpdate(contents, context) {
  const newer = await files.newerEdition(context);
  if (!newer) return;
  const update = button("Update, and keep my work", async () => {
    notice("update", "Updating…");
    try {
      const backup = await files.update(contents, context, newer);
      notice("update", `Updated. Run the cells again. Your earlier version is in ${backup}.`);
    } catch (error) {
      notice("update", `The update failed, and your notebook is as it was. (${error.message})`);
    }
  });
  notice("update", "The site has a newer version of this notebook.", update);
}

// Copy the lab's files to Python when it starts, and whenever one may have changed.
function copyFilesToPython(contents, context) {
  const session = context.sessionContext;
  const home = context.path.split("/").slice(0, -1).join("/");
  let sent = new Map();
  let queue = Promise.resolve();
  const copy = () => {
    const send = (copies) => files.layOut(session.session.kernel, copies);
    queue = queue.then(() => files.sendCopies(contents, home, sent, send)).catch(() => sent.clear());
  };
  session.statusChanged.connect((_, status) => {
    if (status === "restarting") sent = new Map();
    if (status === "idle" && !sent.size) copy();
  });
  contents.fileChanged.connect(copy);
  window.addEventListener("focus", copy); // a file may have been uploaded in another tab
  session.ready.then(copy);
}

// Two tabs would save over each other, and an open one would bring back what was cleared.
const tabs = new BroadcastChannel(`mclab-tabs ${import.meta.url}`);

function tellTabsOfClearing(drive) {
  const clear = drive.clearStorage.bind(drive);
  drive.clearStorage = () => {
    tabs.postMessage({ isCleared: true });
    return clear();
  };
}

function stopWhenOpenedElsewhere(context) {
  tabs.onmessage = async ({ data }) => {
    if (document.body.dataset.retired || !(data.isCleared || data.opened === context.path)) return;
    document.getElementById("main").inert = true;
    if (data.opened && context.model.dirty) await context.save();
    document.body.dataset.retired = "true";
    context.model.dirty = false;
    const why = data.opened ? "This notebook is now open in another tab" : "The data were cleared";
    notice("tabs", `${why}, so this tab has stopped.`, button("Reload", () => location.reload()));
  };
}

function warnOfIntegers() {
  if (localStorage.getItem("mclab-integers")) return;
  const text = "In a browser NumPy's integers have 32 bits: beyond two billion, they wrap unseen.";
  notice("integers", text, link("docs/in-the-browser.html#what-differs-in-a-browser", "What to do"));
  notices.lastChild.lastChild.addEventListener("click", () => localStorage.setItem("mclab-integers", 1));
}

// Open the site's page when a notebook's link to the docs is clicked.
function openDocsLink(event) {
  const doc = event.target.closest?.("a")?.href.match(/\/files\/(docs\/[\w-]+)\.md[^#]*(#.*)?/);
  if (!doc) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  window.open(siteUrl(`${doc[1]}.html${doc[2]?.toLowerCase() ?? ""}`));
}

const isNotebook = location.pathname.match(/\/notebooks\/(index\.html)?$/);
if (isNotebook) {
  setStatus("Loading the lab…", "loading");
  tabs.postMessage({ opened: new URLSearchParams(location.search).get("path") });
  warnOfIntegers();
}
const app = await waitFor(() => window.jupyterapp);
const { contents } = app.serviceManager;
files.guardSaving(contents, () => !document.body.dataset.retired);
tellTabsOfClearing(contents.defaultDrive);
if (isNotebook) {
  const context = await waitFor(() => app.shell.currentWidget?.context);
  row.children[1].after(
    button("Download", () => files.download(contents, context)),
    link("lab/tree/index.html", "Files"),
  );
  stopWhenOpenedElsewhere(context);
  showPythonStatus(context.sessionContext);
  explainInterrupts(app, context.sessionContext);
  window.addEventListener("click", openDocsLink, true);
  context.saveState.connect((_, saving) => {
    if (saving === "failed") notice("save", "Your work could not be saved in this browser.");
    if (saving === "completed") notice("save");
  });
  // A tablet may end a tab that is out of sight, with no warning.
  document.addEventListener("visibilitychange", () => {
    if (document.hidden && context.model.dirty) context.save();
  });
  if (!files.areFilesMounted()) copyFilesToPython(contents, context);
  await context.ready;
  await offerUpdate(contents, context);
}
