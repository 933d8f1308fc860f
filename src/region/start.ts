/** A region's first state: from the formulas at t = 0, and else from the fluids'. The host makes it, for every back end. */
import type { Case } from "../case/case.js";
import { stateProgram } from "../case/sections/initial.js";
import { InputError } from "../errors.js";
import { evaluate } from "../formula/evaluate.js";
import { inputsOf, type Program } from "../formula/program.js";
import { AXES } from "../grid/grid.js";
import { type Batch, PARTICLE } from "../particles/particle.js";
import { cellKey, placeOfPair } from "../particles/random.js";
import { isHealthy, states } from "../physics/variables.js";
import { brief } from "../words.js";
import type { Window } from "./scheme/coupling.js";
import { clearOnWalls, type Fields } from "./scheme/fields.js";
import { PairLoader } from "./scheme/loader.js";
import { isBetweenNodes, type Mesh, type Siting } from "./scheme/mesh.js";
import { Densest } from "./scheme/scales.js";

/** Places in cells of the region, with a list for each axis. */
type Places = readonly Float64Array[];
/** The values at some places, one column after another. */
export type Sampler = (places: Places) => Float64Array;

/** The places that are worked on at a time. */
const RUN = 1 << 14;

function programSampler({ region: { grid } }: Mesh, program: Program): Sampler {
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

/** None where the formulas do not give the start: after t = 0, with data, or with noise, which has a value only in a cell. */
export function formulaSampler({ initial, data }: Case, mesh: Mesh): Sampler | undefined {
  const program = stateProgram(initial);
  return mesh.region.startStep > 0 || data || inputsOf(program).includes("noise")
    ? undefined
    : programSampler(mesh, program);
}

export function windowSampler({ model }: Case, window: Window, values: Float64Array): Sampler {
  const [w] = states(model, 1);
  return (places) => {
    const count = places[0].length;
    const columns = new Float64Array(count * w.length);
    for (let n = 0; n < count; n++) {
      window.addStateAt([places[0][n], places[1][n], places[2][n]], values, 1, w.fill(0));
      for (let v = 0; v < w.length; v++) columns[v * count + n] = w[v];
    }
    return columns;
  };
}

/** Samples `total` places in runs. `visit` gets each run's first number, its length, and the values. */
function* inRuns(
  total: number,
  placeOf: (n: number, axis: number) => number,
  sample: Sampler,
): Generator<[number, number, Float64Array]> {
  for (let first = 0; first < total; first += RUN) {
    const count = Math.min(RUN, total - first);
    yield [
      first,
      count,
      sample([0, 1, 2].map((axis) => new Float64Array(count).map((_, n) => placeOf(first + n, axis)))),
    ];
  }
}

const indexAlong = (size: readonly number[], n: number, axis: number): number =>
  Math.floor(n / (axis === 0 ? 1 : axis === 1 ? size[0] : size[0] * size[1])) % size[axis];

/** The vector that starts at a column of the samples, at the places of E or of B. */
function fieldOf(mesh: Mesh, siting: Siting, sample: Sampler, column: number): Float64Array {
  const field = new Float64Array(3 * mesh.nodeCount);
  for (let i = 0; i < 3; i++) {
    const placeOf = (n: number, axis: number): number =>
      Math.min(mesh.cells[axis], indexAlong(mesh.nodes, n, axis) + (isBetweenNodes(siting, i, axis) ? 0.5 : 0));
    for (const [first, count, values] of inRuns(mesh.nodeCount, placeOf, sample))
      for (let n = 0; n < count; n++) field[3 * (first + n) + i] = values[(column + i) * count + n];
    mesh.forEachNode((node, ...index) => mesh.has(siting, i, ...index) || (field[3 * node + i] = 0));
  }
  return field;
}

export function backgroundOn({ model }: Case, mesh: Mesh): Float64Array | undefined {
  const { background } = model.formulas;
  return background && fieldOf(mesh, "B", programSampler(mesh, background), 0);
}

export function startFields({ model }: Case, mesh: Mesh, sample: Sampler): Fields {
  const [E, B] = [fieldOf(mesh, "E", sample, model.layout.E), fieldOf(mesh, "B", sample, model.layout.B)];
  clearOnWalls(mesh, E);
  return { E, B };
}

/** At the centres of the region's cells. */
export function densestIn({ model }: Case, mesh: Mesh, sample: Sampler): Densest {
  const densest = new Densest(model);
  for (const [, count, values] of inRuns(mesh.cellCount, (n, axis) => indexAlong(mesh.cells, n, axis) + 0.5, sample))
    for (let n = 0; n < count; n++) densest.add((s) => values[model.fluids[s].start * count + n]);
  return densest;
}

/** The particles of some fluids in every cell. */
export function* startParticles(
  { model }: Case,
  mesh: Mesh,
  sample: Sampler,
  B0: Float64Array | undefined,
  wanted: readonly number[],
): Generator<Batch> {
  const { particlesPerCell, seed, grid } = mesh.region;
  const pairs = particlesPerCell / 2;
  const [loader, [w]] = [new PairLoader(mesh, model, B0), states(model, 1)];
  const placeOf = (n: number, axis: number): number => {
    const cell = Math.floor(n / pairs);
    return axis < mesh.dimensions
      ? indexAlong(mesh.cells, cell, axis) + placeOfPair(cellKey(seed, 0, cell), n % pairs, axis, mesh.dimensions)
      : 0;
  };
  for (const [first, count, columns] of inRuns(mesh.cellCount * pairs, placeOf, sample)) {
    const batches = wanted.map((species) => ({ species, values: new Float64Array(2 * PARTICLE * count) }));
    for (let n = 0; n < count; n++) {
      for (let v = 0; v < w.length; v++) w[v] = columns[v * count + n];
      if (!isHealthy(model, w)) {
        const where = grid.cells.map(
          (_, axis) => `${AXES[axis]} = ${brief(grid.lower[axis] + placeOf(first + n, axis) * grid.spacing[axis], 6)}`,
        );
        const message = `the initial formulas are not valid at ${where.join(", ")}, where particles are loaded; keep them finite, and densities and pressures positive, between the cells' centres too`;
        throw new InputError([{ key: "kinetic", message }]);
      }
      loader.moveTo(0, Math.floor((first + n) / pairs), (first + n) % pairs);
      for (const { species, values } of batches) loader.load(species, w, values, 2 * PARTICLE * n);
    }
    yield* batches;
  }
}
