/** A region's first state. The host makes it, for every back end. */
import type { Case } from "../case/case.js";
import { flowProgram } from "../case/flows.js";
import { LIMITS } from "../case/schema/limits.js";
import { placeOf } from "../case/syntax/document.js";
import { InputError } from "../errors.js";
import { evaluate } from "../formula/evaluate.js";
import { columnsNamed } from "../grid/columns.js";
import { AXES } from "../grid/grid.js";
import { boxOf } from "../grid/slabs.js";
import { FLOW, PLASMA, TENSOR } from "../particles/load.js";
import { type Batch, PARTICLE, portionsOf } from "../particles/particle.js";
import { cellKey, placeOfPair } from "../particles/random.js";
import type { Species } from "../particles/species.js";
import { RHO } from "../physics/closures/parts.js";
import type { Sharing, Stepper } from "../stepper.js";
import { brief } from "../words.js";
import { programSampler, type Sampler } from "./samplers.js";
import { clearOnWalls, type Fields } from "./scheme/fields.js";
import { feltFields, pushIn } from "./scheme/gather.js";
import { PairLoader } from "./scheme/loader.js";
import { isBetweenNodes, type Mesh, type Siting } from "./scheme/mesh.js";
import { Densest } from "./scheme/scales.js";
import { isAllParticles, type Region, type ShapeName } from "./scheme/settings.js";
import { Stencil } from "./scheme/shape.js";
import type { RegionSetting } from "./stepper.js";

/** The places that are worked on at a time. */
const RUN = 1 << 14;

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
  const at = PLASMA * model.fluids.length;
  const [E, B] = [fieldOf(mesh, "E", sample, at + 3), fieldOf(mesh, "B", sample, at)];
  clearOnWalls(mesh, E);
  return { E, B };
}

/** At the centres of the region's cells. */
export function densestIn({ model }: Case, mesh: Mesh, sample: Sampler): Densest {
  const densest = new Densest(model);
  for (const [, count, values] of inRuns(mesh.cellCount, (n, axis) => indexAlong(mesh.cells, n, axis) + 0.5, sample))
    for (let n = 0; n < count; n++) densest.add((s) => values[PLASMA * s * count + n]);
  return densest;
}

/** "auto" is cubic if the plasma flows anywhere on the grid. */
export async function shapeFor(setup: Case, { shape }: Region, fluids: Stepper, sharing: Sharing): Promise<ShapeName> {
  if (shape !== "auto") return shape;
  const { grid, model } = setup;
  const program = flowProgram(setup);
  const flows = Float64Array.of(0);
  for await (const { planes, values } of await fluids.capture("current"))
    flows[0] ||= Number(
      evaluate(program, grid, boxOf(grid, planes), columnsNamed(model.layout.names, values)).includes(1),
    );
  sharing.reduce(flows, "max");
  return flows[0] ? "cubic" : "linear";
}

/** The substeps in a step. `onTooFew` is told how many are needed, where the case gives fewer. */
export function substepsFor(
  { timeStep, model }: Case,
  mesh: Mesh,
  densest: Densest,
  onTooFew: (needed: number) => void,
): number {
  const needed = Math.ceil(timeStep / densest.longestSubstep(mesh) - 1e-9);
  const substeps = mesh.region.substeps ?? needed;
  if (!(substeps <= LIMITS.substeps)) {
    const message = `would be ${brief(substeps)}, and the limit is ${LIMITS.substeps}; give a time.step of ${brief((LIMITS.substeps * timeStep) / substeps, 2)} or less`;
    throw new InputError([{ key: "kinetic.substeps", message }]);
  }
  const crossed = (timeStep / substeps) * model.lightSpeed * Math.hypot(...mesh.h.map((h) => 1 / h));
  if (crossed > 1) {
    const message = `is too few: c δ √(Σ 1/h²) is ${brief(crossed, 3)}, and past 1 light waves grow without bound; remove it, or make it ${needed}`;
    throw new InputError([{ key: "kinetic.substeps", message }]);
  }
  if (substeps < needed) onTooFew(needed);
  return substeps;
}

/** A plasma may be singular, but not negative; and ρ may be 0 only where no fluid is stepped. */
function checkPlasma(
  { document }: Case,
  region: Region,
  { name }: Species,
  plasma: Float64Array,
  where: () => string,
): void {
  const isDense = plasma[RHO] > 0 || (plasma[RHO] === 0 && isAllParticles(region));
  const isWarm = plasma[TENSOR] + plasma[TENSOR + 3] + plasma[TENSOR + 5] >= 0;
  if (isDense && isWarm && plasma.every(Number.isFinite)) return;
  const isTooFast =
    isDense && isWarm && plasma.every((value, v) => Number.isFinite(value) || (v >= FLOW && v < TENSOR));
  const path = ["fluids", name, ...(isTooFast ? ["velocity"] : [])];
  const message = isTooFast
    ? `is not under the speed of light at ${where()}, where particles are loaded; lower it between the cells' centres too`
    : `the initial formulas are not valid at ${where()}, where particles are loaded; keep them finite, and densities and pressures positive, between the cells' centres too`;
  throw new InputError([{ ...placeOf(document, ...path), key: path.join("."), message }]);
}

/** This process's species in every cell, with each u pushed back by half a substep. */
export function* startParticles(
  setup: Case,
  { mesh, species, substep, B0, sharing }: RegionSetting,
  sample: Sampler,
  fields: Fields,
): Generator<Batch> {
  const { particlesPerCell, seed, grid } = mesh.region;
  const [pairs, c] = [particlesPerCell / 2, setup.model.lightSpeed];
  const [loader, stencil, felt] = [new PairLoader(mesh, species, c), new Stencil(mesh), feltFields(mesh, fields, B0)];
  const wanted = new Set(portionsOf(species.length, sharing).map((portion) => portion.species));
  const plasma = new Float64Array(PLASMA);
  const positionOf = (n: number, axis: number): number => {
    const cell = Math.floor(n / pairs);
    return axis < mesh.dimensions
      ? indexAlong(mesh.cells, cell, axis) + placeOfPair(cellKey(seed, 0, cell), n % pairs, axis, mesh.dimensions)
      : 0;
  };
  const whereIs = (n: number): string =>
    grid.cells
      .map((_, axis) => `${AXES[axis]} = ${brief(grid.lower[axis] + positionOf(n, axis) * grid.spacing[axis], 6)}`)
      .join(", ");
  for (const [first, count, columns] of inRuns(mesh.cellCount * pairs, positionOf, sample)) {
    for (const [s, own] of species.entries()) {
      const values = new Float64Array(wanted.has(s) ? 2 * PARTICLE * count : 0);
      let length = 0;
      for (let n = 0; n < count; n++) {
        for (let v = 0; v < PLASMA; v++) plasma[v] = columns[(PLASMA * s + v) * count + n];
        // Every process checks every species, so that all refuse the same.
        checkPlasma(setup, mesh.region, own, plasma, () => whereIs(first + n));
        if (plasma[RHO] === 0 || !wanted.has(s)) continue;
        loader.moveTo(0, Math.floor((first + n) / pairs), (first + n) % pairs);
        loader.load(s, plasma, values, length);
        length += 2 * PARTICLE;
      }
      for (let at = 0; at < length; at += PARTICLE) pushIn(felt, stencil, values, at, (-own.k * substep) / 4, c);
      if (length > 0) yield { species: s, values: values.subarray(0, length) };
    }
  }
}
