// Prints in the light theme, with the folds open. Hints and solutions stay as the reader has them.
(() => {
  const { dataset } = document.documentElement;
  let before = null;

  addEventListener("beforeprint", () => {
    const folds = [...document.querySelectorAll("article details:not([open], .hints *)")];
    before ??= { theme: dataset.theme, folds }; // a preview may be drawn several times
    dataset.theme = "light";
    for (const fold of folds) fold.open = true;
  });
  addEventListener("afterprint", () => {
    if (!before) return;
    dataset.theme = before.theme;
    for (const fold of before.folds) fold.open = false;
    before = null;
  });
})();
