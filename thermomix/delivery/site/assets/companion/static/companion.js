// The bar under a notebook. It runs the notebook once Python has loaded, saves each edit, and says what is happening.

const SAYS = {
  loading: "Python is loading into your browser: nearly 60 MB, the first time. Read on; the page comes alive by itself.",
  failed: "Python did not load. Check your connection and reload the page, or try an up-to-date browser. Your work is safe.",
  kept: "Your changes are saved as you type, in this browser only. Download the notebook to keep it or hand it in.",
  error: "A cell shows an error.",
  newer: "The site has a newer version of this notebook: to get it, rename yours under Your files.",
  files: "These files are kept in this browser only, and clearing its data erases them. To download one, right-click it. "
    + "If you rename or delete a lesson or a set, the original comes back.",
};
const sleep = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

export const plugin = {
  id: "thermomix-companion:plugin",
  autoStart: true,
  activate(app) {
    const base = app.serviceManager.serverSettings.baseUrl;
    const page = JSON.parse(document.getElementById("jupyter-config-data").textContent).notebookPage;
    if (page === "tree") {
      const bar = addBar();
      bar.say("ready", SAYS.files);
      bar.add("a", { textContent: "The book", href: `${base}../index.html` });
    } else if (page === "notebooks") {
      accompany(app, base);
    }
  },
};

function addBar() {
  const [bar, status] = [element("aside", { id: "thermomix-bar" }), element("span", { role: "status" })];
  document.head.append(element("link", { rel: "stylesheet", href: new URL("companion.css", import.meta.url) }));
  document.body.classList.add("thermomix-barred");
  document.body.append(bar);
  bar.append(status);
  return {
    add: (tag, properties) => bar.append(element(tag, properties)),
    say(state, text) {
      bar.dataset.state = state;
      status.textContent = text;
    },
  };
}

async function accompany(app, base) {
  const path = new URLSearchParams(location.search).get("path");
  const bar = addBar();
  bar.say("loading", SAYS.loading);
  const original = await originalOf(base, path);
  const inBook = `${base}../${original ? path.replace(/ipynb$/, "html") : "index.html"}`;
  if (original?.cells.every(cell => cell.cell_type !== "code")) return location.replace(inBook); // it needs no Python
  while (!app.shell.currentWidget?.context?.isReady) await sleep(50);
  const panel = app.shell.currentWidget;
  const { model } = panel.context;
  saveEdits(panel.context);
  bar.add("button", { textContent: "Download", onclick: () => download(panel.context) });
  bar.add("a", { textContent: "Your files", href: `${base}tree/index.html`, target: "_blank" });
  bar.add("a", { textContent: "The book", href: inBook });

  // JupyterLite reports a kernel that cannot start only by this icon.
  const watch = setInterval(() => document.querySelector(".jp-KernelStatus-error") && bar.say("failed", SAYS.failed), 500);
  await panel.sessionContext.ready;
  await panel.sessionContext.session.kernel.info;
  clearInterval(watch);

  // One at a time, and not by Run All, which would wipe the still pictures and scroll away from the reader.
  const cells = panel.content.widgets.filter(cell => cell.model.type === "code");
  let failures = 0;
  for (const [i, cell] of cells.entries()) {
    bar.say("running", `Python has loaded, and is running cell ${i + 1} of ${cells.length}. Read on.`);
    if (!cell.isDisposed) failures += (await execute(cell, panel.sessionContext))?.content.status === "error";
  }
  const outdated = original && original.metadata.thermomix_version !== model.getMetadata("thermomix_version");
  bar.say("ready", ["Ready.", failures && SAYS.error, SAYS.kept, outdated && SAYS.newer].filter(Boolean).join(" "));
}

// After an error, JupyterLite drops what is queued without a reply. So an error in a cell that the student
// started means that ours must be sent again.
async function execute(cell, sessionContext) {
  const kernel = sessionContext.session?.kernel;
  let listen;
  const dropped = new Promise(resolve => {
    listen = (_, { msg }) => msg.header.msg_type === "execute_reply" && msg.content.status === "error"
      && msg.parent_header.msg_id !== cell.outputArea.future?.msg.header.msg_id && resolve("dropped");
  });
  kernel?.anyMessage.connect(listen);
  const reply = await Promise.race([cell.constructor.execute(cell, sessionContext).catch(() => null), dropped]);
  kernel?.anyMessage.disconnect(listen);
  return reply === "dropped" ? execute(cell, sessionContext) : reply;
}

// A saved notebook hides the site's own for good. So only an edit is saved, and not a mere run.
function saveEdits(context) {
  const text = () => JSON.stringify([...context.model.cells].map(cell => [cell.type, cell.sharedModel.getSource()]));
  let [saved, timer] = [text(), null];
  const settle = async () => {
    const now = text();
    try {
      if (now !== saved) await context.save();
      saved = now;
    } finally {
      timer = null;
    }
    if (text() === saved) context.model.dirty = false;
    else schedule();
  };
  const schedule = () => (timer ??= setTimeout(settle, 300));
  context.model.contentChanged.connect(schedule);
  context.model.stateChanged.connect(() => context.model.dirty && schedule());
  schedule();
}

function download(context) {
  const file = new Blob([JSON.stringify(context.model.toJSON(), null, 1)], { type: "application/x-ipynb+json" });
  element("a", { href: URL.createObjectURL(file), download: context.path.split("/").pop() }).click();
}

// The site's own copy of a notebook, if it has one. After a rebuild the browser's cache may still hold the earlier
// site, whose wheels are gone. These requests renew it, and the page then starts again.
async function originalOf(base, path) {
  const get = (name, cache) => fetch(base + name, { cache }).then(reply => reply.ok ? reply.text() : "", () => "");
  const names = [`files/${path}`, "jupyter-lite.json"];
  const cached = await Promise.all(names.map(name => get(name, "default")));
  const fresh = await Promise.all(names.map(name => get(name, "no-cache")));
  if (fresh[1] && String(fresh) !== String(cached) && !sessionStorage.thermomixRenewed) {
    sessionStorage.thermomixRenewed = "yes";
    location.reload();
    await new Promise(() => {});
  }
  delete sessionStorage.thermomixRenewed;
  return fresh[0].startsWith("{") ? JSON.parse(fresh[0]) : null;
}
