/** Where a fluid is particles, outputs have its whole pressure tensor, in columns that follow those of the state. */
import { parseFormula } from "../formula/parse.js";
import { linkProgram, type Program } from "../formula/program.js";
import { COMPONENTS } from "../physics/closures/parts.js";
import { stateScope } from "./quantities.js";
import type { CaseModel } from "./sections/model.js";

export interface WholePressures {
  readonly names: readonly string[];
  /** For each, its place among the six components of all the fluids. */
  readonly components: readonly number[];
  /** The state → their values as the closures give them, where there are no particles. */
  readonly program: Program;
}

/** None where every fluid is a tensor. `taken` are the names of the user's own columns. */
export function wholePressures(
  { layout, fluids, definitions }: CaseModel,
  taken: readonly string[],
): WholePressures | undefined {
  const all = fluids.flatMap(({ name }) => COMPONENTS.map((ij) => `${name}_p${ij}`));
  const names = all.filter((name) => !layout.names.includes(name) && !definitions.has(name) && !taken.includes(name));
  if (names.length === 0) return undefined;
  const program = linkProgram(names.map(parseFormula), stateScope(layout.names, fluids, definitions));
  return { names, components: names.map((name) => all.indexOf(name)), program };
}
