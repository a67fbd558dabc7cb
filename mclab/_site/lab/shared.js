// What the lab's tabs share in localStorage: which tab may save each file, and unsaved typing.
// Unlike the store of the files themselves, it is written at once, so a closing tab loses nothing.

const SITE = `mclab ${new URL(".", import.meta.url).pathname} `;

// Return what the action returns, or undefined if the storage is full or forbidden.
function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

// Return a table of JSON values, by the path of a file.
function table(name) {
  const start = `${SITE}${name} `;
  const keys = () => attempt(() => Object.keys(localStorage)) ?? [];
  return {
    get: (path) => attempt(() => JSON.parse(localStorage.getItem(start + path))),
    set: (path, value) => attempt(() => localStorage.setItem(start + path, JSON.stringify(value))),
    delete: (path) => attempt(() => localStorage.removeItem(start + path)),
    paths: () => keys().flatMap((key) => (key.startsWith(start) ? key.slice(start.length) : [])),
  };
}

// A claim is {tab} while a tab may save the file, and then {change, to}: why it no longer may.
const claims = table("claim");
// A draft is {time, format, content}: a file as it was last typed, without outputs or attachments.
export const drafts = table("draft");

const TAB = Math.random();
let own = null;

// Make this tab the only one that may save the file.
export function claim(path) {
  claims.set(path, { tab: TAB });
  own = { path, isRecorded: claims.get(path)?.tab === TAB };
}

export const isOwn = (path) => own?.path === path;

// Return {change, to} if this tab may no longer save its file, or else null.
export function lostClaim() {
  if (!own?.isRecorded) return null;
  const found = claims.get(own.path) ?? { change: "cleared" };
  return found.tab === TAB ? null : { change: "opened", ...found };
}

// Stop the tab that has this file open.
export function revoke(path, change, to) {
  if (claims.get(path)) claims.set(path, { change, to });
}

export const knownPaths = () => [...new Set([...claims.paths(), ...drafts.paths()])];

export function forgetAll() {
  for (const each of [claims, drafts]) each.paths().forEach(each.delete);
}
