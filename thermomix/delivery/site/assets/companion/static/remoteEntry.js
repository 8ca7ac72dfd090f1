// What JupyterLab loads first from a prebuilt extension. Ours shares no packages, so it needs no bundler.
(() => {
  const companion = new URL("companion.js", document.currentScript.src);
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["thermomix-companion"] = {
    init() {},
    get: () => import(companion).then(({ plugin }) => () => plugin),
  };
})();
