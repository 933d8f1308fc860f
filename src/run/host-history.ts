/** The history columns that the host works out from a copy of the state. */
import { cellScope, linkTyped } from "../analysis/formulas.js";
import { Frame, inputsOn, type StateInfo, type StateStream } from "../analysis/frame.js";
import { reduceOnHost } from "../analysis/history.js";
import type { Columns } from "../analysis/neighbours.js";
import type { Case } from "../case/case.js";
import { emptyValue, reduce } from "../case/history-passes.js";
import { FLUX_FUNCTION } from "../case/quantities.js";
import { evaluate } from "../formula/evaluate.js";
import { inputsOf } from "../formula/program.js";
import { allPlanes, boxOf, cellsIn, joinBlocks, planeCells, type Planes } from "../grid/slabs.js";
import type { Team } from "./team.js";

/** Az on a process's planes. Each process integrates the whole grid's field, so that their number changes no bit. */
function fluxOn(state: StateInfo, team: Team, planes: Planes, inputs: Columns): Float64Array {
  const { grid } = state.setup;
  const [names, scope] = [["Bx", "By"], cellScope(state.setup, state.names)];
  const [cells, first] = [cellsIn(grid, allPlanes(grid)), planes.start * planeCells(grid)];
  const values = new Float64Array(names.length * cells);
  names.forEach((name, n) =>
    values.set(evaluate(linkTyped(name, scope), grid, boxOf(grid, planes), inputs), n * cells + first),
  );
  team.reduce(values, "sum");
  const whole = new Frame({ ...state, names }, { planes: allPlanes(grid), values });
  return whole.field(FLUX_FUNCTION).subarray(first, first + cellsIn(grid, planes));
}

export function readsPressures({ history, pressures }: Case): boolean {
  return history.some(({ onHost }) => onHost && inputsOf(onHost).some((name) => pressures?.names.includes(name)));
}

/** Fills in the totals of the columns that have derivatives of the state, the flux function, or the particles' whole pressure. */
export async function measureOnHost(state: StateStream, team: Team, totals: number[]): Promise<void> {
  const { grid, history } = state.setup;
  const share = team.shareOf(grid);
  const inputs = inputsOn(state, await joinBlocks(grid, share.planes, state.blocks));
  if (history.some(({ onHost }) => onHost && inputsOf(onHost).includes(FLUX_FUNCTION)))
    inputs.set(FLUX_FUNCTION, fluxOn(state, team, share.planes, inputs));
  history.forEach((column, index) => {
    if (!column.onHost) return;
    // As text, since JSON has no Infinity.
    const parts = team.gather(String(reduceOnHost(grid, share, inputs, column, column.onHost)));
    totals[index] = reduce(column.reduction, emptyValue(column.reduction), parts.map(Number));
  });
}
