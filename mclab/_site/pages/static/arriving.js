// Keeps a link's section in view while the formulas are set, and marks the words that a search found.
(() => {
  const section = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!section) return;

  function markWords(words, within) {
    const escaped = words.map((word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
    const whole = new RegExp(`(^|[^\\p{L}\\p{N}])(${escaped.join("|")})(?![\\p{L}\\p{N}])`, "giu");
    const walker = document.createTreeWalker(within, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) texts.push(walker.currentNode);
    for (const text of texts.filter((each) => !each.parentElement.closest(".math, .hints, .explorer"))) {
      for (const { 1: ahead, 2: word, index } of [...text.data.matchAll(whole)].reverse()) {
        const range = new Range();
        range.setStart(text, index + ahead.length);
        range.setEnd(text, index + ahead.length + word.length);
        range.surroundContents(document.createElement("mark"));
      }
    }
    return within.querySelector("mark");
  }

  const words = new URLSearchParams(location.search).getAll("mark").filter(Boolean);
  const found = words.length ? markWords(words, section.closest("section, dl") ?? section) : null;
  if (found?.closest("details")) found.closest("details").open = true;

  // After Back or a reload, the browser returns to where the reader was.
  let shouldScroll = performance.getEntriesByType("navigation")[0]?.type === "navigate";
  for (const kind of ["wheel", "pointerdown", "keydown"]) addEventListener(kind, () => (shouldScroll = false));
  window.pageIsSet.then(() => {
    if (!shouldScroll) return;
    section.scrollIntoView({ behavior: "instant" });
    if (found?.getBoundingClientRect().bottom > innerHeight) found.scrollIntoView({ behavior: "instant", block: "center" });
  });
})();
