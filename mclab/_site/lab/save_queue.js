// Makes each save wait for the one before. On a slow machine Jupyter's automatic saves overlap,
// and it then takes its own last save for a change by someone else, and offers to revert.
while (!window.jupyterapp?.shell.currentWidget) await new Promise((wake) => setTimeout(wake, 50));
const { context } = window.jupyterapp.shell.currentWidget;
if (context) {
  const save = context.save.bind(context);
  let last = Promise.resolve();
  context.save = () => (last = last.then(save, save));
}
