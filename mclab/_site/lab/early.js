// Start Python as the page opens. JupyterLite would first load its application and the notebook.
import { keepTheRest, underServiceWorker } from "./offline.js";

const KERNEL = /\/(comlink|coincident)\.worker\b/;
let early = null;
let isAskedFor = false;

// The bar starts to listen late, so Python's progress is repeated until Python answers.
const channel = new BroadcastChannel("mclab-python");
let last = { percent: 0 };
channel.onmessage = ({ data }) => void (last = data);
const repeating = setInterval(() => last.percent && channel.postMessage(last), 250);

window.Worker = new Proxy(Worker, {
  construct(Worker, words) {
    if (isAskedFor || !KERNEL.test(words[0])) return new Worker(...words);
    isAskedFor = true;
    const worker = early ?? new Worker(...words);
    const answered = () => {
      clearInterval(repeating);
      keepTheRest();
    };
    worker.addEventListener("message", answered, { once: true });
    return worker;
  },
});

await underServiceWorker();
// Where the page is isolated, JupyterLite uses another kind of worker.
if (document.body.dataset.notebook === "notebooks" && !isAskedFor && !crossOriginIsolated) {
  early = new Worker(new URL("kernel.mjs", import.meta.url), { type: "module" });
  early.addEventListener("error", () => (early = null));
}
