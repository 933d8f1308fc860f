/** The plasma that a region starts from, at any place: from the formulas at t = 0, and else from the fluids' state. */
import type { Case } from "../case/case.js";
import { stateProgram } from "../case/sections/initial.js";
import { evaluate } from "../formula/evaluate.js";
import type { Program } from "../formula/graph.js";
import { inputsOf } from "../formula/program.js";
import { constantProgram } from "../formula/rewrite.js";
import { AXES, cellOf, numberIn, product } from "../grid/grid.js";
import { boxOf, columnsOf, overlap, partOn, slabAxis } from "../grid/slabs.js";
import { PLASMA, plasmaOf } from "../particles/load.js";
import { states, vectors } from "../physics/variables.js";
import type { Sharing, Stepper } from "../stepper.js";
import { Window } from "./scheme/coupling.js";
import type { Mesh } from "./scheme/mesh.js";
import { mostFlowWith } from "./scheme/settings.js";

/** Places in cells of the region, with a list for each axis. */
type Places = readonly Float64Array[];
/** The values at some places, one column after another. Those of a start are each species' `PLASMA`, and then B and E. */
export type Sampler = (places: Places) => Float64Array;

export function programSampler({ region: { grid } }: Mesh, program: Program): Sampler {
  return (places) => {
    const coordinates = AXES.map(
      (name, axis) =>
        [
          name,
          axis < grid.cells.length ? places[axis].map((x) => grid.lower[axis] + x * grid.spacing[axis]) : 0,
        ] as const,
    );
    return evaluate(
      program,
      grid,
      { first: [0, 0, 0], size: [places[0].length, 1, 1] },
      new Map<string, Float64Array | number>([...coordinates, ["t", 0]]),
    );
  };
}

/** Interpolates `width` values, which the window has cell after cell. */
function windowSampler(window: Window, values: Float64Array, width: number): Sampler {
  const w = new Float64Array(width);
  return (places) => {
    const count = places[0].length;
    const columns = new Float64Array(count * width);
    for (let n = 0; n < count; n++) {
      window.addStateAt([places[0][n], places[1][n], places[2][n]], values, 1, w.fill(0));
      for (let v = 0; v < width; v++) columns[v * count + n] = w[v];
    }
    return columns;
  };
}

/** None where the formulas do not give the start: after t = 0, or with data. Noise has a value only in a cell of the grid. */
export function formulaSampler({ grid, initial, data }: Case, mesh: Mesh): Sampler | undefined {
  if (!initial.plasmas || data) return undefined;
  const program = stateProgram(initial, initial.plasmas);
  if (!inputsOf(program).includes("noise")) return programSampler(mesh, program);
  const [window, width] = [new Window(mesh, grid), program.outputs.length];
  const columns = evaluate(program, grid, window.box, new Map([["t", 0]]));
  const cells = columns.length / width;
  return windowSampler(
    window,
    columns.map((_, n) => columns[(n % width) * cells + Math.floor(n / width)]),
    width,
  );
}

/** The fluids' states in the window, cell after cell, from all processes. */
async function readWindow(
  { grid, model }: Case,
  window: Window,
  fluids: Stepper,
  sharing: Sharing,
): Promise<Float64Array> {
  const values = new Float64Array(model.layout.count * product(window.box.size));
  const [start, size] = [window.box.first[slabAxis(grid)], window.box.size[slabAxis(grid)]];
  const planes = overlap(fluids.planes, { start, end: start + size });
  for await (const block of planes ? await fluids.capture("current", planes) : []) {
    const [columns, whole, part] = [
      columnsOf(grid, block),
      boxOf(grid, block.planes),
      partOn(grid, window.box, block.planes),
    ];
    for (let n = 0; part && n < product(part.size); n++) {
      const cell = cellOf(part, n);
      const [from, to] = [numberIn(whole, cell), columns.length * numberIn(window.box, cell)];
      columns.forEach((column, v) => (values[to + v] = column[from]));
    }
  }
  sharing.reduce(values, "sum");
  return values;
}

/** `onHeld` is called for a place at which a fluid's velocity is held under c. */
export async function fluidSampler(
  setup: Case,
  mesh: Mesh,
  { fluids, sharing }: { fluids: Stepper; sharing: Sharing },
  onHeld: () => void,
): Promise<Sampler> {
  const { grid, model } = setup;
  const { layout, lightSpeed: c } = model;
  const window = new Window(mesh, grid);
  const ofStates = windowSampler(window, await readWindow(setup, window, fluids, sharing), layout.count);
  const ofBackground = programSampler(mesh, model.formulas.background ?? constantProgram([0, 0, 0]));
  const [[w], [B], plasma] = [states(model, 1), vectors(1), new Float64Array(PLASMA)];
  const [fieldsAt, mostFlow] = [PLASMA * model.fluids.length, mostFlowWith(mesh.region)];
  return (places) => {
    const [count, given, B0] = [places[0].length, ofStates(places), ofBackground(places)];
    const columns = new Float64Array(count * (fieldsAt + 6));
    columns.set(given.subarray(count * layout.B, count * layout.psi), count * fieldsAt);
    for (let n = 0; n < count; n++) {
      for (let v = 0; v < w.length; v++) w[v] = given[v * count + n];
      for (let i = 0; i < 3; i++) B[i] = w[layout.B + i] + B0[i * count + n];
      for (const [s, fluid] of model.fluids.entries()) {
        if (plasmaOf(fluid, c, w, B, plasma, mostFlow)) onHeld();
        for (let v = 0; v < PLASMA; v++) columns[(PLASMA * s + v) * count + n] = plasma[v];
      }
    }
    return columns;
  };
}
