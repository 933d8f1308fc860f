/** A set's tracers at their start. The host makes them, for every back end. */
import type { Case } from "../case/case.js";
import type { TracerSet } from "../case/sections/tracers.js";
import { placeOf } from "../case/syntax/document.js";
import { InputError } from "../errors.js";
import { pointwise } from "../formula/pointwise.js";
import type { Program } from "../formula/program.js";
import { constantProgram } from "../formula/rewrite.js";
import { AXES, cellAt, face, type Grid, product, triple, width } from "../grid/grid.js";
import { type Block, columnsOf, planeCells } from "../grid/slabs.js";
import { loadPair, PLASMA, plasmaOf } from "../particles/load.js";
import { CELL, MOMENTUM, PARTICLE, PLACE, WEIGHT } from "../particles/particle.js";
import { positionOf } from "../particles/phase.js";
import { cellKey, pairKey } from "../particles/random.js";
import { PRESSURE, RHO, U } from "../physics/layout.js";
import { states, totalField, type Vector, vectors } from "../physics/variables.js";
import { mostFlowWith } from "../region/scheme/settings.js";
import { brief } from "../words.js";
import { evenPlaces } from "./places.js";
import { TRACER } from "./scheme/tracer.js";

/** Those of a set that are tried before a run. */
const TRIED = 1024;
/** More than any set has. */
const IDS = 2 ** 22;

function refusal({ document }: Case, { name }: TracerSet, key: string, message: string): InputError {
  return new InputError([{ ...placeOf(document, "tracers", name, key), key: `tracers.${name}.${key}`, message }]);
}

function placesOf(setup: Case, set: TracerSet): { positions: Float64Array; volume?: number } {
  const { grid, model } = setup;
  const { place, count, seed } = set;
  const bodyAt = pointwise(model.formulas.bodies ?? constantProgram([0]), AXES);
  const isFree = (position: Vector): boolean => bodyAt(position)[0] === 0;
  if ("instructions" in place) {
    const found = evenPlaces(grid, place, isFree, count, seed);
    if (found) return found;
    const outside = model.bodies.length > 0 ? " outside bodies" : "";
    const message = `holds nowhere in the grid${outside}, or only on a line or a thin sheet; widen it, give one point by at = { x = … }, or remove these tracers`;
    throw refusal(setup, set, "where", message);
  }
  const point = Float64Array.from(triple((axis) => place[axis] ?? 0));
  if (!isFree(point)) throw refusal(setup, set, "at", "is within a body; move it out");
  return { positions: new Float64Array(3 * count).map((_, n) => point[n % 3]) };
}

/** Tracers at rest, in the order of their cells, so that neighbouring threads read the same memory. */
function atPositions(grid: Grid, positions: Float64Array): Float64Array {
  const count = positions.length / 3;
  const tracers = new Float64Array(TRACER * count);
  const strides = grid.cells.map((_, axis) => product(grid.cells.slice(0, axis)));
  const cellOf = (n: number): number =>
    strides.reduce((sum, stride, axis) => sum + stride * cellAt(grid, axis, positions[3 * n + axis]), 0);
  const keys = new Float64Array(count).map((_, n) => IDS * cellOf(n) + n).sort();
  keys.forEach((key, id) => {
    const cell = (tracers[TRACER * id + CELL] = Math.floor(key / IDS));
    strides.forEach((stride, axis) => {
      const index = Math.floor(cell / stride) % grid.cells[axis];
      const place = (positions[3 * (key % IDS) + axis] - face(grid, axis, index)) / width(grid, axis, index);
      tracers[TRACER * id + PLACE + axis] = Math.max(0, Math.min(1, place));
    });
  });
  return tracers;
}

/** Gives a set's tracers their velocities and weights, as a region's particles get theirs. */
export class TracerLoader {
  readonly tracers: Float64Array;
  /** The volume that each stands for; none if all start at one point. */
  private readonly share?: number;
  private readonly pair = new Float64Array(2 * PARTICLE);
  private readonly plasma = new Float64Array(PLASMA);
  private readonly work = vectors(2);

  constructor(
    private readonly setup: Case,
    private readonly set: TracerSet,
  ) {
    const { positions, volume } = placesOf(setup, set);
    this.tracers = atPositions(setup.grid, positions);
    this.share = volume && volume / set.count;
  }

  /** From a program of their velocity and temperature. Each stands for one particle, but for a relativistic factor. */
  fromFormulas(program: Program): void {
    const { setup, set, tracers } = this;
    const [valuesAt, [position, B], w] = [pointwise(program, AXES), this.work, new Float64Array(PRESSURE + 1)];
    const gas = { start: 0, closure: "isotropic" } as const;
    const c = setup.model.lightSpeed;
    for (let at = 0; at < tracers.length; at += TRACER) {
      const [vx, vy, vz, temperature] = valuesAt(positionOf(setup.grid, tracers, at, position));
      const speed = Math.hypot(vx, vy, vz);
      if (!(speed < c && temperature >= 0 && temperature < Infinity)) {
        const where = setup.grid.cells.map((_, axis) => `${AXES[axis]} = ${brief(position[axis], 6)}`).join(", ");
        throw speed < c
          ? refusal(setup, set, "temperature", `is ${brief(temperature)} at ${where}; make it 0 or more`)
          : refusal(
              setup,
              set,
              "velocity",
              `gives a speed of ${brief(speed)} at ${where}; keep it under c, ${brief(c)}`,
            );
      }
      w[RHO] = set.mass;
      w.set([vx, vy, vz], U);
      w[PRESSURE] = temperature;
      plasmaOf(gas, c, w, B, this.plasma, 1);
      this.load(at, 1);
    }
  }

  /** Those in a block, from a fluid's state in their cells. */
  fromFluid(s: number, block: Block): void {
    const { grid, model } = this.setup;
    const { tracers } = this;
    const mostFlow = mostFlowWith(this.setup.region);
    const [columns, first] = [columnsOf(grid, block), block.planes.start * planeCells(grid)];
    const backgroundAt = pointwise(model.formulas.background ?? constantProgram([0, 0, 0]), AXES);
    const [[position, B], [w], fluid] = [this.work, states(model, 1), model.fluids[s]];
    for (let at = 0; at < tracers.length; at += TRACER) {
      const n = tracers[at + CELL] - first;
      if (n < 0 || n >= columns[0].length) continue;
      for (let v = 0; v < w.length; v++) w[v] = columns[v][n];
      const field = totalField(model, w, backgroundAt(positionOf(grid, tracers, at, position)), B);
      plasmaOf(fluid, model.lightSpeed, w, field, this.plasma, mostFlow);
      // In a vacuum a tracer starts at rest, and stands for nothing.
      if (w[fluid.start + RHO] > 0) this.load(at, this.share ?? fluid.mass / w[fluid.start + RHO]);
    }
  }

  /** From the plasma that was set last. */
  private load(at: number, volume: number): void {
    const { setup, set, pair } = this;
    loadPair(
      set,
      setup.model.lightSpeed,
      this.plasma,
      pairKey(cellKey(set.seed, 0, at / TRACER), 0, 0),
      volume,
      pair,
      0,
    );
    for (let v = MOMENTUM; v <= WEIGHT; v++) this.tracers[at + v] = pair[v];
  }
}

/** Refuses tracers that could not be placed or set going, before a run and not when they are due. */
export function checkTracers(setup: Case): void {
  for (const set of setup.tracers) {
    const loader = new TracerLoader(setup, { ...set, count: Math.min(set.count, TRIED) });
    if (typeof set.source !== "number") loader.fromFormulas(set.source);
  }
}
