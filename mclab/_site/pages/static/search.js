// Lists the sections that Pagefind finds for the address's ?q=, ten at a time.
(async () => {
  const AT_A_TIME = 10;
  const query = new URLSearchParams(location.search).get("q")?.trim();
  if (!query) return;
  const element = (tag, properties, ...children) => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  };
  const status = element("p", { role: "status" }, "Searching…");
  const list = element("ul", { className: "search" });
  const more = element("button", { type: "button", className: "btn btn-primary", hidden: true }, "More results");
  document.getElementById("search-results").append(status, list, more);
  for (const input of document.querySelectorAll("input[name=q]")) input.value = query;

  // Pagefind also matches a part of a long word, and the start of a word that it does not know.
  const letters = (text) => text.normalize("NFD").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const starts = query.split(/[\s.]+/).map((word) => letters(word).slice(0, 4)).filter(Boolean);

  function item({ meta: { title }, filters: { address: [path], page: [page] }, excerpt }) {
    const context = element("p", { className: "context", innerHTML: excerpt }); // Pagefind escapes it
    const address = new URL(path, location.href);
    const marked = [...context.querySelectorAll("mark")].map((mark) => mark.textContent).join(" ");
    for (const word of new Set(marked.match(/[\p{L}\p{N}_–-]+/gu))) {
      if (starts.some((start) => letters(word).includes(start))) address.searchParams.append("mark", word);
    }
    return element("li", {}, element("a", { href: address }, title), page === title ? "" : ` in ${page}`, context);
  }

  function sayFailed() {
    status.textContent = "The search could not be loaded. Check the network, and reload this page.";
  }

  async function showMore(results) {
    more.hidden = true;
    const next = results.slice(list.childElementCount, list.childElementCount + AT_A_TIME);
    list.append(...(await Promise.all(next.map((result) => result.data()))).map(item));
    more.hidden = list.childElementCount === results.length;
  }

  try {
    const pagefind = await import("../pagefind/pagefind.js");
    await pagefind.options({ noWorker: true, ranking: { pageLength: 0.2 } }); // a short exercise is not better than its lesson
    const { results } = await pagefind.search(query);
    await showMore(results);
    more.addEventListener("click", () => showMore(results).catch(sayFailed));
    const best = letters((await results[0]?.data())?.content ?? "");
    status.textContent = best && starts.every((start) => best.includes(start))
      ? `Sections found for “${query}”: ${results.length}`
      : `Nothing was found for “${query}”. Check its spelling, or try fewer words.${best && " These come nearest:"}`;
  } catch {
    sayFailed();
  }
})();
