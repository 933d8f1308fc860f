/** The initial state, evaluated in f64 on any box of cells. */
import type { Case } from "../case/case.js";
import { faultOf, type InitialState, meets } from "../case/sections/initial.js";
import { InputError, type Problem } from "../errors.js";
import { evaluate, type Inputs } from "../formula/evaluate.js";
import { fixedGhostBoxes } from "../grid/boundaries.js";
import { type Box, cellOf, describePosition, type Grid, product } from "../grid/grid.js";
import { type Block, blockRanges, boxOf, type Planes } from "../grid/slabs.js";
import { startSolids } from "./solids.js";

const AT_START: Inputs = new Map([["t", 0]]);

function findProblems(
  initial: InitialState,
  grid: Grid,
  box: Box,
  given: ReadonlyMap<string, Float64Array>,
): Problem[] {
  const where = (n: number): string => `at ${describePosition(grid, cellOf(box, n))}`;
  const problems = initial.given.flatMap(({ name, place, must }) => {
    const column = given.get(name) as Float64Array;
    let n = 0;
    while (must && n < column.length && meets(column[n], must)) n++;
    return must && n < column.length ? [{ ...place, message: faultOf(column[n], must, ` ${where(n)}`) as string }] : [];
  });
  if (problems.length > 0 || initial.rules.length === 0) return problems;
  const [cells, met] = [product(box.size), evaluate(initial.tests, grid, box, given)];
  return initial.rules.flatMap(({ place, message }, r) => {
    const n = met.subarray(r * cells, (r + 1) * cells).indexOf(0);
    const cell = cellOf(box, n).slice(0, grid.cells.length).join(", ");
    return n < 0 ? [] : [{ ...place, message: message.replace("WHERE", `in cell (${cell}) ${where(n)}`) }];
  });
}

/** The formulas' state on a box, one column after another. Refuses a value that is not finite, or not positive where it must be. */
export function initialValues({ initial, grid }: { initial: InitialState; grid: Grid }, box: Box): Float64Array {
  const cells = product(box.size);
  const values = evaluate(initial.formulas, grid, box, AT_START);
  const given = new Map(initial.given.map(({ name }, g) => [name, values.subarray(g * cells, (g + 1) * cells)]));
  const problems = findProblems(initial, grid, box, given);
  if (problems.length > 0) throw new InputError(problems);
  return evaluate(initial.columns, grid, box, given);
}

/** The state that a run starts from: that of the formulas, but for what its data give. */
export function startValues(setup: Case, box: Box): Float64Array {
  const ofFormulas = initialValues(setup, box);
  const values = setup.data ? setup.data.over(box, ofFormulas) : ofFormulas;
  if (setup.model.bodies.length > 0) startSolids(setup, box, values);
  return values;
}

/** The same on a range of planes, a block at a time. */
export function* initialBlocks(setup: Case, range: Planes): Generator<Block> {
  for (const planes of blockRanges(setup.grid, range))
    yield { planes, values: startValues(setup, boxOf(setup.grid, planes)) };
}

/** Refuses formulas that are not valid in the ghost cells of the fixed ends beside a range of planes. */
export function checkFixedEnds(setup: { initial: InitialState; grid: Grid }, planes: Planes): void {
  for (const box of fixedGhostBoxes(setup.grid, boxOf(setup.grid, planes))) initialValues(setup, box);
}
