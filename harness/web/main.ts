/** Ties the page's buttons and keys to the app. */
import { messageOf } from "../../src/errors.js";
import { App } from "./app.js";
import { byId, copy, onClick, reporting, save, setText, showAlert } from "./dom.js";
import { Gallery } from "./gallery/gallery.js";
import { followKeys } from "./keys.js";
import { linkTo } from "./link.js";
import { recordVideo } from "./picture/video.js";
import { followPlainView } from "./plain-view.js";
import { recall, recallValue, remember } from "./storage.js";
import { toggleTheme } from "./theme.js";

const app: App = new App((isTyped) => gallery.noteEdit(isTyped));
const gallery = new Gallery(app, () => ((byId("link").hidden = true), setText("shared", "")));
const { engine } = app;

/** For a button that may be pressed before its case is there. */
function onCase(id: string, action: () => unknown): void {
  onClick(id, async () => (await started, gallery.onArrival(action)));
}

/** For one that takes a copy, which must have all the changes that were asked for before it. */
function onSettled(id: string, action: () => unknown): void {
  onCase(id, () => app.inTurn(reporting(action)));
}

byId("welcome").hidden = recall("welcomed") !== undefined;
const endWelcome = (): void => ((byId("welcome").hidden = true), remember("welcomed", "yes"));
onClick("close-welcome", () => (endWelcome(), byId("run").focus()));
onClick("first-run", () => (byId("run").click(), byId("pause").focus()));
onClick("run", endWelcome);
onCase("run", () => app.go("run"));
onCase("keep-view", () => app.keepView());
onCase("pause", () => app.pause());
onCase("step", () => app.go("step"));
onCase("reset", () => app.reset());
onCase("apply", () => app.reset());
onClick("forget", () => app.forgetChanges());
onClick("extend", () => app.extend());
onClick("open", () => byId("files").click());
onClick("dismiss", () => setText("alert", ""));
onClick("theme", toggleTheme);
onClick("edit", () => (byId("case").scrollIntoView(), byId("text").focus({ preventScroll: true })));
byId("slow").oninput = reporting(() => engine.slowShortRuns(byId<HTMLInputElement>("slow").checked));
followKeys(() => app.status?.state === "running");
followPlainView();

onClick("record", async () => {
  setText("busy", "Recording the replay…");
  const recorded = await recordVideo(app.view, app.timeline).finally(() => setText("busy", ""));
  if (recorded) save(`${gallery.name}.${recorded.extension}`, recorded.video);
});
onSettled("save-case", () => save(`${gallery.name}.toml`, app.editor.text));
onClick("save-png", async () => save(`${gallery.name}.png`, await app.view.png()));
onSettled("save-history", async () => save(`${gallery.name}-history.csv`, await engine.download("history")));
onSettled("save-snapshot", async () =>
  save(`${gallery.name}.${app.snapshotExtension}`, await engine.download("snapshot")),
);
onSettled("save-region", async () => save(`${gallery.name}-region.vti`, await engine.download("region")));
onSettled("save-checkpoint", async () => save(`${gallery.name}.ckpt`, await engine.download("checkpoint")));
onSettled("share", async () => {
  const link = byId<HTMLInputElement>("link");
  link.value = await linkTo(app.editor.text, app.look, byId<HTMLInputElement>("plain").checked);
  link.hidden = false;
  link.select();
  byId("shared").textContent = (await copy(link.value))
    ? "The link is copied. It holds the whole case, with its lesson and this view."
    : "Copy this link. It holds the whole case, with its lesson and this view.";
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

async function start(): Promise<void> {
  const surroundings = {
    hasWebGpu: Boolean(navigator.gpu),
    isSmallScreen: screen.width < 700,
    kernels: { ...recallValue<Record<string, string>>("kernels") },
  };
  byId("no-webgpu").hidden = (await engine.start(surroundings)) !== "cpu";
  await gallery.start();
}

const started = start().catch((error: unknown) => showAlert(messageOf(error)));
