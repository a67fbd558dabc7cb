// Saving marks as they are typed, the kept comments, and hiding the names.

const PAUSE = 600; // milliseconds after the last key
const FIELDS = ["points", "comment"];
const cards = new Map();
let kept = {};

// Requests go one after another, so that an older one cannot land after a newer.
let queue = Promise.resolve();
const enqueue = (work) => (queue = queue.then(work).catch(console.error));

async function post(route, fields) {
  const body = JSON.stringify({ exercise: EXERCISE.slug, out_of: EXERCISE.outOf, ...fields });
  try {
    const reply = await fetch(route, { method: "POST", body, headers: { Accept: "application/json" } });
    return { ok: reply.ok, ...(await reply.json()) };
  } catch {
    return { ok: false, said: "Not saved: mclab mark has stopped.", isDown: true };
  }
}

function newElement(tag, text, onClick) {
  const made = Object.assign(document.createElement(tag), { textContent: text });
  return onClick ? Object.assign(made, { type: "button", onclick: onClick }) : made;
}

// The form under one answer: what is stored, what is typed but unsaved, and what was refused.
class Card {
  constructor(form) {
    this.form = form;
    this.stored = JSON.parse(form.dataset.stored);
    this.beforeTyping = this.stored; // the mark before the number that is being typed
    this.unsaved = new Set();
    this.refusals = {};
  }

  box(name) {
    return this.form.elements[name];
  }

  saveSoon(name) {
    this.unsaved.add(name);
    this.form.querySelector("output").textContent = "";
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.save(), PAUSE);
  }

  save() {
    clearTimeout(this.timer);
    enqueue(async () => {
      if (!this.unsaved.size) return;
      for (const name of [...this.unsaved]) await this.saveField(name);
      this.showStatus();
    });
  }

  send(name, value, digest) {
    const [student, seen] = [this.box("student").value, this.box("digest").value];
    return post("save", { student, seen, digest, [name]: value, was: this.stored });
  }

  // Send one box's value, and show what is stored or remember why it was refused.
  async saveField(name) {
    const typed = this.box(name).value;
    const old = this.stored.points;
    const isNewNumber = !typed.startsWith(old) && !this.beforeTyping.points.startsWith(old);
    if (name === "points" && isNewNumber) this.beforeTyping = this.stored;
    const reply = await this.send(name, typed, this.box("digest").value);
    this.refusals[name] = reply.ok ? null : reply;
    if (reply.ok) {
      if (this.box(name).value === typed) this.unsaved.delete(name);
      this.showStored(reply, name);
    } else if (name === "points" && !reply.stored && old !== this.beforeTyping.points) {
      // The "1" of a refused "10" was stored on the way, and is taken back.
      const undone = await this.send(name, this.beforeTyping.points, this.beforeTyping.digest);
      if (undone.ok) this.showStored(undone, name);
    }
  }

  // Show what is stored now. Another marker's change shows in a box that is not being edited.
  showStored(reply, sent) {
    for (const name of FIELDS) {
      if (name !== sent && (this.unsaved.has(name) || reply.stored[name] === this.stored[name])) continue;
      this.stored = { ...this.stored, [name]: reply.stored[name], digest: reply.stored.digest };
      if (name === sent) continue;
      this.box(name).value = reply.stored[name];
      if (name === "points") this.beforeTyping = this.stored;
    }
    this.said = reply.said;
    this.form.querySelector(".preview").innerHTML = reply.preview;
    this.form.querySelector(".changed").hidden = !reply.has_changed;
  }

  showStatus() {
    const output = this.form.querySelector("output");
    const refused = FIELDS.filter((name) => this.refusals[name]);
    output.className = refused.length ? "failed" : "";
    output.replaceChildren(...refused.flatMap((name) => this.refusalMessage(name)));
    if (!refused.length && !this.unsaved.size) output.append(this.said);
  }

  refusalMessage(name) {
    const { said, stored, isDown } = this.refusals[name];
    const what = name === "points" ? "mark" : "comment";
    const value = (stored ?? this.stored)[name];
    const message = `${said} ${value ? `The stored ${what} is “${value}”.` : `No ${what} is stored.`} `;
    if (isDown) return [message, newElement("button", "Try again", () => this.save())];
    if (!stored) return [message];
    const resolveWith = (text) => () => {
      this.beforeTyping = this.stored = { ...this.stored, [name]: value };
      this.box(name).value = text();
      this.save();
    };
    return [
      message,
      newElement("button", "Keep that", resolveWith(() => value)),
      newElement("button", "Replace it with mine", resolveWith(() => this.box(name).value)),
    ];
  }

  applyComment({ text, points }) {
    const comment = this.box("comment"), mark = this.box("points");
    if (comment.value.includes(text)) return;
    comment.value = [comment.value.trim(), text].filter(Boolean).join("\n");
    this.unsaved.add("comment");
    if (points !== null) {
      const typed = mark.value.trim().replace(",", ".");
      const from = typed && !isNaN(typed) ? Number(typed) : EXERCISE.outOf;
      mark.value = Number((points < 0 ? Math.max(from + points, 0) : points).toFixed(6));
      this.unsaved.add("points");
    }
    this.save();
  }
}

function showKeptComments(comments) {
  kept = comments;
  const items = Object.entries(kept).sort().map(([key, { text, points }]) => {
    const item = newElement("li", "");
    const effect = points === null ? "" : points < 0 ? `−${-points}` : `mark ${points}`;
    const remove = newElement("button", "Remove", () => changeComments({ key, text }));
    item.append(newElement("kbd", key), newElement("b", effect), newElement("span", text), remove);
    return item;
  });
  document.querySelector("#kept ul").replaceChildren(...items);
}

async function changeComments(fields) {
  const reply = await post("comments", fields);
  document.querySelector("#kept output").textContent = reply.ok ? "" : reply.said;
  if (reply.ok) showKeptComments(reply.comments);
  return reply.ok;
}

// Hide or show the names. While they are hidden, the cards leave the class list's order too.
function hideNames(areHidden) {
  document.body.classList.toggle("blind", areHidden);
  document.querySelector("#blind").checked = areHidden;
  localStorage.setItem("blind", areHidden ? "yes" : "");
  const place = (section) => Number(section.dataset[areHidden ? "shuffled" : "listed"]);
  const sections = [...document.querySelectorAll("section")].sort((a, b) => place(a) - place(b));
  document.querySelector("main").append(...sections);
}

function cardOf({ form }) {
  if (form?.dataset.stored && !cards.has(form)) cards.set(form, new Card(form));
  return cards.get(form);
}

function goToNextCard(form) {
  const next = form.closest("section").nextElementSibling;
  next?.querySelector("[name=points]").focus({ preventScroll: true });
  next?.scrollIntoView();
}

addEventListener("input", ({ target }) => cardOf(target)?.saveSoon(target.name));
addEventListener("focusout", ({ target }) => {
  const card = cardOf(target);
  if (!card || !FIELDS.includes(target.name)) return;
  if (!card.refusals[target.name]?.stored) card.save();
  enqueue(() => (card.beforeTyping = card.stored));
});
addEventListener("keydown", (event) => {
  const card = cardOf(event.target);
  if (!card || event.target.name !== "points" || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Enter") {
    card.save();
    enqueue(() => {
      if (!card.refusals.points && !card.refusals.comment) goToNextCard(card.form);
    });
  } else if (Object.hasOwn(kept, event.key.toLowerCase())) card.applyComment(kept[event.key.toLowerCase()]);
  else return;
  event.preventDefault();
});
addEventListener("click", ({ target }) => {
  if (target.id === "blind") hideNames(target.checked);
  if (target.name === "confirm") {
    cardOf(target).unsaved.add("points");
    cardOf(target).save();
  }
});
addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  if (form.id === "keep" && (await changeComments(Object.fromEntries(new FormData(form))))) form.reset();
});
addEventListener("beforeunload", (event) => {
  if ([...cards.values()].some((card) => card.unsaved.size)) event.preventDefault();
});
addEventListener("focus", async () => {
  const reply = await post("comments", {});
  if (!reply.ok) return;
  if (JSON.stringify(reply.comments) !== JSON.stringify(kept)) showKeptComments(reply.comments);
  document.querySelector("#regraded").hidden = reply.grading === EXERCISE.grading;
});
addEventListener("DOMContentLoaded", () => {
  showKeptComments(EXERCISE.comments);
  if (localStorage.getItem("blind")) hideNames(true);
});
