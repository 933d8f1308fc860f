/** Ties the page's buttons and keys to the app. */
import { App } from "./app.js";
import { byId, copy, onClick, reporting, save } from "./dom.js";
import { Gallery } from "./gallery.js";
import { linkTo } from "./link.js";

const app: App = new App((isTyped) => gallery.noteEdit(isTyped));
const gallery = new Gallery(app);
const { engine } = app;

onClick("run", () => app.go("run"));
onClick("pause", () => app.pause());
onClick("step", () => app.go("step"));
onClick("reset", () => app.reset());
onClick("apply", () => app.reset());
onClick("forget", () => app.forgetChanges());
onClick("open", () => byId("files").click());

onClick("save-case", () => save(`${gallery.name}.toml`, app.editor.text));
onClick("save-png", async () => save(`${gallery.name}.png`, await app.view.png()));
onClick("save-history", async () => save(`${gallery.name}-history.csv`, await engine.download("history")));
onClick("save-snapshot", async () => save(`${gallery.name}.vti`, await engine.download("snapshot")));
onClick("save-checkpoint", async () => save(`${gallery.name}.ckpt`, await engine.download("checkpoint")));
onClick("share", async () => {
  const link = byId<HTMLInputElement>("link");
  link.value = await linkTo(app.editor.text);
  link.hidden = false;
  link.select();
  byId("shared").textContent = (await copy(link.value))
    ? "The link is copied. It holds the whole case."
    : "Copy this link. It holds the whole case.";
});

async function report(work: Promise<string>): Promise<void> {
  Object.assign(byId("report"), { hidden: false, textContent: "Working…" });
  byId("report").textContent = await work.finally(() => (byId("report").textContent = ""));
  byId("copy").hidden = false;
}
onClick("compare", () => report(engine.compare()));
onClick("benchmark", () => report(engine.benchmark()));
onClick(
  "copy",
  async () => (await copy(byId("report").textContent)) || getSelection()?.selectAllChildren(byId("report")),
);

function buttonFor({ key, ctrlKey, metaKey, altKey, target }: KeyboardEvent): string | undefined {
  if (key === "Enter" && (ctrlKey || metaKey)) return "apply";
  const focus = target as HTMLElement;
  if (ctrlKey || metaKey || altKey || focus.matches("textarea, select, input:not([type=checkbox], [type=range])"))
    return undefined;
  // Space belongs to a control that has the focus.
  if (key === " " && !focus.matches("button, input, summary")) return app.status?.state === "running" ? "pause" : "run";
  return new Map(Object.entries({ r: "run", p: "pause", s: "step", 0: "reset" })).get(key.toLowerCase());
}

addEventListener("keydown", (event) => {
  const id = buttonFor(event);
  if (!id) return;
  event.preventDefault();
  byId(id).click();
});

reporting(async () => {
  byId("no-webgpu").hidden = (await engine.start(Boolean(navigator.gpu))) !== "cpu";
  await gallery.start();
})();
