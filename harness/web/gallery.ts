/** Where a case comes from: the bundled ones, the user's own, a link, or a file. */
import { EXAMPLES } from "../../examples/index.js";
import { checkFileSize } from "../../src/case/decode.js";
import type { App } from "./app.js";
import { byId, reporting } from "./dom.js";
import { forgetLink, hasLinkedCase, linkedCase } from "./link.js";
import { recall, remember } from "./storage.js";

const OWN = "own";
const OPENED = "opened";

export class Gallery {
  private readonly menu = byId<HTMLSelectElement>("gallery");
  private readonly own = new Option("My edited case", OWN);
  private readonly opened = new Option("From a link or a file", OPENED);
  private ownText = recall("edited");

  constructor(private readonly app: App) {
    this.own.hidden = this.ownText === undefined;
    this.opened.hidden = true;
    this.menu.append(
      ...[...EXAMPLES].map(([name, { lookFor }]) => Object.assign(new Option(name), { title: lookFor })),
      this.own,
      this.opened,
    );
    this.menu.onchange = reporting(() => (forgetLink(), this.choose(this.menu.value)));
    addEventListener(
      "hashchange",
      reporting(() => hasLinkedCase() && this.openLink()),
    );
    const files = byId<HTMLInputElement>("files");
    files.onchange = reporting(() => this.openFiles([...(files.files ?? [])]).finally(() => (files.value = "")));
  }

  /** A stem for the names of downloads. */
  get name(): string {
    return EXAMPLES.has(this.menu.value) ? this.menu.value : "case";
  }

  /** The link's case, or else the user's own if that was open last, or else the first. None of them is run. */
  async start(): Promise<void> {
    const fallback = (): Promise<void> =>
      this.choose(recall("chosen") === OWN && this.ownText !== undefined ? OWN : "gem");
    if (!hasLinkedCase()) return fallback();
    await linkedCase().catch(async (error: unknown) => {
      await fallback();
      throw error;
    });
    await this.openLink();
  }

  /** Typing makes the text the user's own, which is kept. Playing with another case's controls leaves that safe. */
  noteEdit(isTyped: boolean): void {
    if (!isTyped && this.menu.value !== OWN) return;
    this.ownText = this.app.editor.text;
    remember("edited", this.ownText);
    remember("chosen", OWN);
    forgetLink();
    this.own.hidden = false;
    this.menu.value = OWN;
  }

  private select(value: string): void {
    this.menu.value = value;
    byId("look-for").textContent = EXAMPLES.get(value)?.lookFor ?? "";
  }

  private async choose(value: string): Promise<void> {
    this.select(value);
    remember("chosen", value);
    const text = value === OWN ? this.ownText : await this.app.engine.example(value, screen.width < 700);
    await this.app.reset(text, EXAMPLES.get(value)?.field);
  }

  private async openLink(): Promise<void> {
    const text = await linkedCase();
    this.select(OPENED);
    await this.app.reset(text);
  }

  private async openFiles(files: readonly File[]): Promise<void> {
    if (files.length === 0) return;
    const isCheckpoint = (await files[0].slice(0, 14).text()) === "sixmoment-ckpt" || files[0].name.endsWith(".ckpt");
    if (!isCheckpoint) checkFileSize(files[0].size, files[0].name);
    const contents = await Promise.all(files.map(async (file) => new Uint8Array(await file.arrayBuffer())));
    const text = isCheckpoint ? undefined : await this.app.engine.decode(contents[0]);
    if (isCheckpoint) await this.app.restore(contents);
    forgetLink();
    this.select(OPENED);
    if (!isCheckpoint) await this.app.reset(text);
  }
}
