/** The initial state: read from the case's formulas, and evaluated in f64 on any box of cells. */
import { InputError, type Problem } from "../errors.js";
import { AXES, type Box, cellOf, centre, type Grid, product, type Triple } from "../grid/grid.js";
import { type Block, blockRanges, boxOf, type Planes } from "../grid/slabs.js";
import type { Fluid, Model } from "../physics/model.js";
import { brief } from "../words.js";
import { evaluate } from "./formula/evaluate.js";
import { parseFormula } from "./formula/parse.js";
import { type Linker, linkProgram, type Program } from "./formula/program.js";
import { type Entry, UNKNOWN } from "./reader.js";

/** A formula as the user gave it. */
interface Given {
  readonly name: string;
  readonly place: Omit<Problem, "message">;
  readonly positive: boolean;
}

export interface InitialState {
  readonly given: readonly Given[];
  /** Position → the given values. */
  readonly formulas: Program;
  /** The given values → the state's columns. */
  readonly columns: Program;
  /** For each fluid with both `pressure` and `parallel_pressure`, where they stand in `given`. */
  readonly pressurePairs: readonly (readonly [number, number])[];
}

export function describePosition(grid: Grid, cell: Triple): string {
  return grid.cells.map((_, axis) => `${AXES[axis]} = ${brief(centre(grid, axis, cell[axis]), 6)}`).join(", ");
}

function faultOf(value: number, positive: boolean, where = ""): string | undefined {
  if (!Number.isFinite(value)) return `is ${value}${where}; look for a division by 0, or a root or log below 0`;
  return positive && value <= 0 ? `is ${brief(value)}${where}; it must be positive everywhere, so raise it` : undefined;
}

export function readInitialState(root: Entry, model: Model, linker: Linker): InitialState {
  const given: Given[] = [];
  const linked: number[] = [];
  const pressurePairs: [number, number][] = [];

  const read = (entry: Entry, positive: boolean): string => {
    const formula = entry.linkable(linker);
    const index = linker.link(formula);
    const constant = formula === UNKNOWN ? undefined : linker.constant(index);
    const fault = constant === undefined || Number.isNaN(constant) ? undefined : faultOf(constant, positive);
    if (fault) entry.report(fault);
    const name = `given${linked.push(index)}`;
    given.push({ name, place: { ...entry.place, key: entry.key }, positive });
    return name;
  };
  const vector = (entry: Entry): string[] =>
    entry.given ? entry.items().map((item) => read(item, false)) : ["0", "0", "0"];

  const pressures = (entry: Entry): [string, string] => {
    const [parallel, perpendicular] = [entry.get("parallel_pressure"), entry.get("perpendicular_pressure")];
    const first = read(perpendicular.given ? perpendicular : entry.get("pressure"), true);
    if (!parallel.given) {
      if (perpendicular.given) perpendicular.report("needs parallel_pressure beside it; add that, or give pressure");
      return [first, first];
    }
    const ppar = read(parallel, true);
    if (!perpendicular.given) pressurePairs.push([given.length - 2, given.length - 1]);
    return [perpendicular.given ? `(2*${first} + ${ppar})/3` : first, ppar];
  };
  const fluidColumns = ({ name, mass, closure }: Fluid): string[] => {
    const entry = root.get("fluids").get(name);
    const number = entry.get("number_density");
    const rho = number.given ? `${mass || 1}*${read(number, true)}` : read(entry.get("density"), true);
    const velocity = vector(entry.get("velocity"));
    const [p, ppar] = pressures(entry);
    return [rho, ...velocity, p, closure === "isotropic" ? p : ppar];
  };

  const fields = root.get("fields");
  const columns = [...model.fluids.flatMap(fluidColumns), ...vector(fields.get("B")), ...vector(fields.get("E")), 0, 0];
  const scope = { inputs: given.map(({ name }) => name), definitions: new Map() };
  return {
    given,
    formulas: linker.program(linked),
    columns: linkProgram(columns.map(parseFormula), scope),
    pressurePairs,
  };
}

function findProblems(initial: InitialState, grid: Grid, box: Box, columns: readonly Float64Array[]): Problem[] {
  const where = (n: number): string => ` at ${describePosition(grid, cellOf(box, n))}`;
  const problems: Problem[] = [];
  initial.given.forEach(({ place, positive }, g) => {
    const column = columns[g];
    const least = positive ? 0 : -Infinity;
    let n = 0;
    while (n < column.length && column[n] > least && column[n] < Infinity) n++;
    if (n < column.length) problems.push({ ...place, message: faultOf(column[n], positive, where(n)) as string });
  });
  for (const [p, ppar] of problems.length > 0 ? [] : initial.pressurePairs) {
    const n = columns[ppar].findIndex((value, cell) => value > 3 * (1 + 1e-14) * columns[p][cell]);
    if (n < 0) continue;
    const message = `is above 3 × pressure${where(n)}, which makes the perpendicular pressure negative; lower it`;
    problems.push({ ...initial.given[ppar].place, message });
  }
  return problems;
}

/** The state on a box, one column after another. Refuses a value that is not finite, or not positive where it must be. */
export function initialValues({ initial, grid }: { initial: InitialState; grid: Grid }, box: Box): Float64Array {
  const cells = product(box.size);
  const values = evaluate(initial.formulas, grid, box);
  const columns = initial.given.map((_, g) => values.subarray(g * cells, (g + 1) * cells));
  const problems = findProblems(initial, grid, box, columns);
  if (problems.length > 0) throw new InputError(problems);
  return evaluate(initial.columns, grid, box, new Map(initial.given.map(({ name }, g) => [name, columns[g]])));
}

/** The state on a range of planes, a block at a time. */
export function* initialBlocks(setup: { initial: InitialState; grid: Grid }, range: Planes): Generator<Block> {
  for (const planes of blockRanges(setup.grid, range))
    yield { planes, values: initialValues(setup, boxOf(setup.grid, planes)) };
}
