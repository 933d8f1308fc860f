import { withSnapshotFields } from "../../../src/analysis/frame.js";
import { eventAt } from "../../../src/case/amend.js";
import { type Case, caseOf, modelAt, parseCase } from "../../../src/case/case.js";
import { decodeCase } from "../../../src/case/syntax/decode.js";
import { LIMITS } from "../../../src/case/schema/limits.js";
import { overrideEntries } from "../../../src/case/schema/overrides.js";
import { ownColumnNames } from "../../../src/case/quantities.js";
import { multiple } from "../../../src/case/steps.js";
import { readDocument } from "../../../src/case/syntax/toml.js";
import { InputError } from "../../../src/errors.js";
import { memorySource, utf8, writeToMemory } from "../../../src/formats/bytes.js";
import { type Checkpoint, readCheckpoint, writeCheckpoint } from "../../../src/formats/checkpoint.js";
import { snapshotExtension } from "../../../src/formats/series.js";
import { rowsUnder, tableText } from "../../../src/formats/table.js";
import { writeImage } from "../../../src/formats/vtk.js";
import { allPlanes } from "../../../src/grid/slabs.js";
import type { Model } from "../../../src/physics/model.js";
import { regionSnapshot } from "../../../src/run/particle-snapshot.js";
import { hasRowAt, lastStep, nextDueStep } from "../../../src/run/schedule.js";
import { historyNames, type Simulation } from "../../../src/run/simulation.js";
import type { Download, LiveSettings, LoadedCase } from "../protocol.js";
import { nameOfDrop, withDrop } from "./additions.js";
import { withRecorded, withValue } from "./case-text.js";
import { distributionNames } from "./histograms.js";
import { settingsAt } from "./in-force.js";
import { modelsOf } from "./models.js";
import { timeLabel } from "./units.js";

type Simulate = (setup: Case, restart?: Checkpoint) => Promise<Simulation>;

/** Events that were written as an inline list take no [[events]] after them. */
const INLINE_EVENTS = /^\s*events\s*=/im;

const NO_PROBES =
  "The page does not record the case's [probes], which need a run's folder: use sixmoment run for those. The Probe above the picture follows one point.";

/** A simulation that is advanced a batch at a time, with the history that the command line would write. */
export class LiveRun {
  isFinished = false;
  /** Its first length, which `extend` adds. */
  readonly stint: number;
  private inForce?: { readonly model: Model; readonly settings: LiveSettings };

  private constructor(
    private readonly simulate: Simulate,
    /** The case as the user wrote it, with the changes so far. */
    private text: string,
    public simulation: Simulation,
    readonly rows: (readonly number[])[],
    /** Those of the checkpoint that it began from, which the next one passes on. */
    private readonly probes?: Checkpoint["probes"],
  ) {
    this.stint = simulation.setup.end;
  }

  static async begin(simulate: Simulate, text: string, setup: Case, checkpoint?: Checkpoint): Promise<LiveRun> {
    const rows = checkpoint ? rowsUnder(historyNames(setup), checkpoint.history) : [];
    const run = new LiveRun(simulate, text, await simulate(setup, checkpoint), rows, checkpoint?.probes);
    try {
      await run.recordRows();
    } catch (error) {
      run.simulation.dispose();
      throw error;
    }
    return run;
  }

  /** The time of the state on show. */
  get time(): number {
    return this.isFinished ? this.simulation.setup.end : this.simulation.time;
  }

  get description(): LoadedCase {
    const { setup, info, warnings } = this.simulation;
    const { title, grid, model, history } = setup;
    return {
      title,
      lesson: setup.lesson,
      ...modelsOf(setup, this.text),
      grid,
      columns: setup.columns,
      fluids: model.fluids.map(({ name, closure }) => ({ name, canRelax: closure !== "isotropic" })),
      sliders: setup.controls.map(({ name, label, min, max, isLive }) => ({ name, label, min, max, isLive })),
      historyNames: historyNames(setup),
      ownColumn: ownColumnNames(history)[0],
      snapshotExtension: snapshotExtension(grid),
      hasRegion: setup.region !== undefined,
      distributions: distributionNames(setup),
      timeLabel: timeLabel(setup),
      info,
      warnings: [...warnings, ...setup.lesson.faults, ...(setup.probes.length > 0 ? [NO_PROBES] : [])],
    };
  }

  get settings(): LiveSettings {
    const { setup, step } = this.simulation;
    const model = modelAt(setup, step);
    if (this.inForce?.model !== model) this.inForce = { model, settings: settingsAt(setup, step) };
    return this.inForce.settings;
  }

  /** Takes one batch, of `most` steps at most. */
  async advance(most = Infinity): Promise<void> {
    const { setup, step } = this.simulation;
    if (this.isFinished) return;
    await this.simulation.advanceBatch(
      Math.min(step + most, lastStep(setup), nextDueStep(step + 1, setup.output.historyEvery, setup.timeStep)),
    );
    await this.recordRows();
  }

  /** Changes a key from the next step on, and returns the editor's text with the event added. */
  async change(key: string, value: string, edited: string): Promise<string> {
    const { setup, step } = this.simulation;
    if (this.isFinished) throw new InputError("This run has finished. Press Go on or Reset, and change it then.");
    if (setup.events.length >= LIMITS.events)
      throw new InputError(`A case holds ${LIMITS.events} changes at most. Forget them, and start again.`);
    const event = eventAt(setup, step, overrideEntries([`${key}=${value}`]));
    const recorded = (text: string): string => withRecorded(INLINE_EVENTS.test(text) ? setup.text : text, key, event);
    await this.adopt(recorded(this.text));
    return recorded(edited);
  }

  /** Starts tracers at a point now, and returns the editor's text with them added. */
  async drop(fluid: string, point: readonly number[], edited: string): Promise<string> {
    if (this.isFinished)
      throw new InputError("This run has finished. Press Go on or Reset, and drop the tracers then.");
    const drop = { name: nameOfDrop(this.text, edited), fluid, point, time: this.simulation.time };
    const text = withDrop(edited, drop);
    await this.adopt(withDrop(this.text, drop));
    const { setup, step, time, tracers } = this.simulation;
    const { length } = historyNames(setup);
    this.rows.forEach((row, n) => (this.rows[n] = Array.from({ length }, (_, column) => row[column] ?? 0)));
    // A row of this step is taken again, so that it is what the command line would write.
    if (hasRowAt(setup, step)) this.rows[this.rows.length - 1] = Object.values(await this.simulation.recordedRow());
    else await tracers[tracers.length - 1].recordOrbits(step, time);
    return text;
  }

  /** Puts the end off by the run's first length, and returns the editor's text with the new end. */
  async extend(edited: string): Promise<string> {
    const end = multiple(1, this.simulation.setup.end + this.stint);
    parseCase(edited);
    await this.adopt(withValue(this.text, "time.end", end));
    if (this.isFinished) {
      // The row at the old end gives way to that of its step, if the step is due one.
      while (this.rows.length > 0 && this.rows[this.rows.length - 1][0] >= this.simulation.time) this.rows.pop();
      this.isFinished = false;
      await this.recordRows();
    }
    return withValue(edited, "time.end", end);
  }

  async file(what: Download): Promise<Uint8Array<ArrayBuffer>> {
    const { simulation, rows, probes } = this;
    const { setup, info, stepper } = simulation;
    const names = historyNames(setup);
    if (what === "history") return writeToMemory((sink) => sink.write(0, utf8(tableText({ names, rows }))));
    if (what === "snapshot") {
      const state = withSnapshotFields(await simulation.stateAt(this.time));
      return writeToMemory((sink) => writeImage(state, stepper.planes, sink));
    }
    if (what === "region") {
      const { state } = (await regionSnapshot(simulation)) ?? {};
      if (!state) throw new InputError("The region has not started yet. Run on to kinetic.start.");
      return writeToMemory((sink) => writeImage(state, allPlanes(state.setup.grid), sink));
    }
    const { state, progress, sections } = await simulation.restartPoint();
    const history = { names, rows: rows.filter((row) => row[names.indexOf("step")] < progress.step) };
    return writeToMemory((sink) =>
      writeCheckpoint({ ...progress, setup, info, history, probes, snapshots: [] }, state, sink, sections),
    );
  }

  /** Goes on as another case, which has the same past. One that needs more ghost cells, or has more tracers, gets a new stepper. */
  private async adopt(text: string): Promise<void> {
    const old = this.simulation;
    // The events that have acted are not read again, or a slider would grow slower as it is dragged.
    const past = old.setup.events.filter(({ step }) => step < old.step);
    const setup = caseOf(readDocument(decodeCase(text), undefined, []), [], past);
    if (setup.grid.ghosts === old.setup.grid.ghosts && setup.tracers.length === old.tracers.length) old.setup = setup;
    else {
      this.simulation = await this.simulate(setup, await readCheckpoint([memorySource(await this.file("checkpoint"))]));
      old.dispose();
    }
    this.text = text;
  }

  private async recordRows(): Promise<void> {
    const { simulation, rows } = this;
    if (hasRowAt(simulation.setup, simulation.step)) rows.push(Object.values(await simulation.recordedRow()));
    if (simulation.step < lastStep(simulation.setup)) return;
    rows.push(Object.values(await simulation.recordedRow(simulation.setup.end)));
    this.isFinished = true;
  }
}
