import { statelessRemark } from "../../../src/analysis/formulas.js";
import { Frame, type StateInfo } from "../../../src/analysis/frame.js";
import { describeCuts, freeAxes, type Section, type SectionAxis, sectionOf } from "../../../src/analysis/section.js";
import type { Case } from "../../../src/case/case.js";
import { evaluate } from "../../../src/formula/evaluate.js";
import { inputsOf } from "../../../src/formula/program.js";
import { AXES, centre, type Cut, product, wholeBox, withExtent } from "../../../src/grid/grid.js";
import { allPlanes } from "../../../src/grid/slabs.js";
import { bodyOutlines } from "../../../src/plot/bodies.js";
import { regionOutline } from "../../../src/plot/outline.js";
import { thinned } from "../picture/sampling.js";
import type { Picture, Samples, ViewRequest } from "../protocol.js";
import { describeField, inUnits } from "./units.js";

/** A larger grid is thinned to this many samples along each axis. */
const MOST_SAMPLES = { curve: 16384, map: 1024, lines: 256 };

type Bodies = Pick<Picture, "held" | "bodies">;

/** One field on one line or plane of a case's grid, at any time. */
export class Scene {
  /** What a picture needs of each cell: the field, the magnetic field's components, and any second field. */
  readonly formulas: readonly string[];
  readonly cuts: Cut[];
  private readonly axes: SectionAxis[];
  private readonly remark?: string;
  private lastBodies?: { readonly key: string; readonly found: Bodies };

  constructor(
    setup: Case,
    readonly subject: Pick<ViewRequest, "field" | "second" | "slice">,
  ) {
    const { grid } = setup;
    const { axis, index } = subject.slice;
    this.cuts = grid.cells.length === 3 ? [{ axis, index, weight: 0, position: centre(grid, axis, index) }] : [];
    this.axes = freeAxes(grid, this.cuts);
    const components = [...this.axes.map(({ label }) => label), ...this.cuts.map((cut) => AXES[cut.axis])];
    this.formulas = [subject.field, ...(this.axes.length === 2 ? components.map((label) => `B${label}`) : [])];
    if (subject.second) this.formulas = [...this.formulas, subject.second];
    this.remark = statelessRemark(setup, setup.columns, subject.field);
  }

  samples(frame: Frame): Samples {
    return this.samplesOf(frame.time, this.cut(frame, this.subject.field));
  }

  picture(frame: Frame): Picture {
    return this.pictureOf(
      frame.info,
      this.formulas.map((formula) => this.cut(frame, formula)),
    );
  }

  /** From the formulas' values on the line or the plane, one formula after another. */
  sampled(state: StateInfo, values: Float32Array): Picture {
    const count = product(this.axes.map(({ cells }) => cells));
    return this.pictureOf(
      state,
      this.formulas.map((_, n) => new Float64Array(values.subarray(n * count, (n + 1) * count))),
    );
  }

  private cut(frame: Frame, formula: string): Float64Array {
    return sectionOf(frame.grid, frame.field(formula), this.cuts).values;
  }

  private samplesOf(time: number, values: Float64Array, held?: Uint8Array): Samples {
    const { axes, cuts, subject } = this;
    const section = thinned({ axes, values, held }, MOST_SAMPLES[axes.length === 2 ? "map" : "curve"]);
    return { ...section, time, field: subject.field, where: describeCuts(cuts) };
  }

  private pictureOf(state: StateInfo, [field, ...others]: readonly Float64Array[]): Picture {
    const [{ setup }, { second }] = [state, this.subject];
    const magnetic = second ? others.slice(0, -1) : others;
    const [length, time] = [inUnits(setup, "length"), inUnits(setup, "time", state.time)];
    const { held, bodies } = this.bodiesIn(state);
    const component = (values: Float64Array): Section => thinned({ axes: this.axes, values, held }, MOST_SAMPLES.lines);
    return {
      ...this.samplesOf(state.time, field, held),
      step: state.step,
      meaning: describeField(setup, this.subject.field),
      physical: length && time ? { length, time } : undefined,
      second: second
        ? { field: second, values: this.samplesOf(state.time, others[magnetic.length]).values }
        : undefined,
      statelessRemark: this.remark,
      magnetic: magnetic.map(component),
      isTraced: this.cuts.length > 0 || held !== undefined || state.names.includes("B1x"),
      bodies,
      region: regionOutline(state, this.axes, this.cuts),
    };
  }

  private bodiesIn(state: StateInfo): Bodies {
    const [{ axes, cuts }, { time }, { grid }] = [this, state, state.setup];
    // A body's shape depends on no column of the state.
    const frame = new Frame(state, { planes: allPlanes(grid), values: new Float64Array() });
    const program = frame.bodyProgram();
    if (!program) return { bodies: [] };
    const key = JSON.stringify([program, inputsOf(program).includes("t") && time]);
    if (key === this.lastBodies?.key) return this.lastBodies.found;
    const box = cuts.reduce((whole, { axis, index }) => withExtent(whole, axis, index, 1), wholeBox(grid));
    const held = Uint8Array.from(evaluate(program, grid, box, new Map([["t", time]])), Math.ceil);
    const isBody = held.includes(0) && held.includes(1);
    const found = isBody ? { held, bodies: axes.length === 2 ? bodyOutlines(frame, axes, cuts) : [] } : { bodies: [] };
    this.lastBodies = { key, found };
    return found;
  }
}
