import { InputError } from "../../src/errors.js";
import { brief } from "../../src/words.js";
import { HistoryChart } from "./chart.js";
import { connect } from "./client.js";
import { Controls } from "./controls.js";
import { byId, reporting, showAlert } from "./dom.js";
import { Editor } from "./editor.js";
import { type LoadedCase, type News, RECORDED, type Status } from "./protocol.js";
import { FieldView } from "./view.js";

/** Keeps the editor, the worker's simulation and all that shows it in step. */
export class App {
  readonly engine = connect((news) => this.hear(news));
  readonly view = new FieldView(this.engine);
  readonly editor: Editor;
  private readonly chart = new HistoryChart();
  private readonly controls = new Controls(reporting((key: string, value: string) => this.change(key, value)));
  private loaded?: LoadedCase;
  /** The text that the simulation stands for. */
  private applied?: string;
  private pending: Promise<unknown> = Promise.resolve();
  status?: Status;

  /** `onEdit` is called whenever the text changes: by typing, or by the controls. */
  constructor(private readonly onEdit: (isTyped: boolean) => void) {
    this.editor = new Editor(
      () => onEdit(true),
      () => void this.check(),
    );
  }

  /** Sets the editor's case up at t = 0, or else `text`. */
  reset(text?: string, field?: string): Promise<void> {
    if (text !== undefined) this.editor.text = text;
    return this.inTurn(() => this.load(field));
  }

  restore(files: readonly Uint8Array[]): Promise<void> {
    return this.inTurn(async () => {
      const loaded = await this.engine.restore(files);
      this.editor.text = loaded.text;
      await this.open(loaded, loaded.text);
    });
  }

  /** Runs or steps, after setting the case up again if it was edited or has ended. */
  go(how: "run" | "step"): Promise<void> {
    return this.inTurn(async () => {
      const hasEnded = this.status?.state === "failed" || (this.status?.state === "finished" && how === "run");
      if (hasEnded || this.editor.text !== this.applied) await this.load();
      await this.engine[how]();
    });
  }

  pause(): Promise<void> {
    return this.inTurn(() => this.engine.pause());
  }

  /** Removes the events that the controls recorded, and starts again. */
  forgetChanges(): Promise<void> {
    this.editor.text = this.editor.text.replace(
      new RegExp(`\\n${RECORDED}\\n\\[\\[events]]\\nat = .*\\nset = .*\\n?`, "g"),
      "",
    );
    this.onEdit(false);
    return this.reset();
  }

  private inTurn(action: () => Promise<void>): Promise<void> {
    const turn = this.pending.then(action);
    this.pending = turn.catch(() => undefined);
    return turn;
  }

  private async check(): Promise<void> {
    const problems = await this.engine
      .check(this.editor.text)
      .catch((error: unknown) => (error instanceof InputError ? error.problems : []));
    this.editor.showProblems(problems ?? []);
  }

  private async load(field?: string): Promise<void> {
    const { text } = this.editor;
    showAlert("");
    try {
      // A case that does not parse leaves the simulation as it is.
      await this.engine.check(text);
      this.view.close();
      this.loaded = this.applied = this.status = undefined;
      byId("status").textContent = "Setting up…";
      await this.open(await this.engine.load(text), text, field);
    } catch (error) {
      if (error instanceof InputError) this.editor.showProblems(error.problems);
      if (!this.loaded) byId("status").textContent = "No case is set up. Change the case, and press Reset.";
      throw error;
    }
  }

  private async open(loaded: LoadedCase, text: string, field?: string): Promise<void> {
    [this.loaded, this.applied] = [loaded, text];
    showAlert(loaded.warnings.join("\n"));
    byId("title").textContent = loaded.title;
    byId("forget").hidden = !text.includes(RECORDED);
    this.editor.showProblems([]);
    this.chart.open(loaded);
    this.controls.open(loaded);
    await this.view.open(loaded, field);
  }

  private change(key: string, value: string): Promise<void> {
    return this.inTurn(async () => {
      const isApplied = this.editor.text === this.applied;
      try {
        this.editor.text = await this.engine.change(key, value, this.editor.text);
      } catch (error) {
        this.controls.doubt();
        if (this.status) this.controls.show(this.status.settings);
        throw error instanceof InputError
          ? new Error(error.problems.map(({ message }) => `${key}: ${message}`).join("\n"))
          : error;
      }
      if (isApplied) this.applied = this.editor.text;
      byId("forget").hidden = !this.editor.text.includes(RECORDED);
      this.onEdit(false);
    });
  }

  private hear(news: News): void {
    if (news.kind === "failure") showAlert(news.failure.message);
    if (news.kind === "picture") this.view.present(news.bitmap, news.scale, news.time);
    if (news.kind !== "status" || !this.loaded) return;
    const { time, step, state, speed, rows, settings } = (this.status = news.status);
    const { info, end, grid } = this.loaded;
    const adapter = info.backend === "cpu" ? "CPU reference" : `${info.adapter}${info.software ? " (software)" : ""}`;
    const parts = [
      `t = ${brief(time, 6)} of ${brief(end)}`,
      `step ${step}`,
      state,
      `${brief(speed / 1e6, 3)} M cell-steps/s`,
      `${grid.cells.join("×")} cells`,
      adapter,
    ];
    // A screen reader is told when it stops, not ten times a second.
    byId("status").setAttribute("aria-live", state === "running" ? "off" : "polite");
    byId("status").textContent = parts.join(" · ");
    byId("run").classList.toggle("lit", state !== "running");
    byId("pause").classList.toggle("lit", state === "running");
    this.chart.add(rows);
    this.controls.show(settings);
  }
}
