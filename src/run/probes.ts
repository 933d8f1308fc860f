/** The state at a probe's position, interpolated linearly between the cells round it. */
import type { Case } from "../case/case.js";
import { stateScope } from "../case/quantities.js";
import { type Probe, withinGrid } from "../case/sections/probes.js";
import { multiple } from "../case/steps.js";
import { parseFormula } from "../formula/parse.js";
import { pointwise } from "../formula/pointwise.js";
import { inputsOf, linkProgram } from "../formula/program.js";
import { AXES, cutAt, type Grid, product } from "../grid/grid.js";
import { columnsOf, planeCells } from "../grid/slabs.js";
import type { View } from "../stepper.js";
import { nextDueStep } from "./schedule.js";
import type { Simulation } from "./simulation.js";

function fieldNames({ model, columns }: Case): string[] {
  return [...new Set([...model.layout.names, "Bx", "By", "Bz", "Jx", "Jy", "Jz", ...columns])];
}

/** The names in a probe's row. */
export function probeColumns(setup: Case): string[] {
  return ["t", "step", ...AXES.slice(0, setup.grid.cells.length), ...fieldNames(setup)];
}

/** Between two rows, a probe's path is looked at in this many steps at most, besides the next that was due. */
const MOST_LOOKS = 16;

/** Of rows at these steps, those before which the probe was outside the grid. */
export function probeGaps({ grid, timeStep }: Case, { path, every }: Probe, steps: ArrayLike<number>): number[] {
  if (inputsOf(path).length === 0) return [];
  const positionAt = pointwise(path, ["t"]);
  const isOutside = (step: number): boolean =>
    positionAt([multiple(step, timeStep)]).some((x, axis) => Number.isNaN(withinGrid(grid, axis, x)));
  const gaps: number[] = [];
  for (let row = 1; row < steps.length; row++) {
    const [from, to] = [steps[row - 1] + 1, steps[row]];
    const looks = [nextDueStep(from, every, timeStep)];
    for (let step = from; step < to; step += Math.ceil((to - from) / MOST_LOOKS)) looks.push(step);
    if (looks.some((step) => step < to && isOutside(step))) gaps.push(row);
  }
  return gaps;
}

interface Corner {
  /** By global index, with x varying fastest. */
  readonly cell: number;
  readonly weight: number;
}

function cornersRound(grid: Grid, position: readonly number[]): Corner[] {
  return position.reduce(
    (corners, x, axis) => {
      const { index, weight } = cutAt(grid, axis, x);
      const [n, stride] = [grid.cells[axis], product(grid.cells.slice(0, axis))];
      return corners
        .flatMap((corner) => [
          { cell: corner.cell + (index % n) * stride, weight: corner.weight * (1 - weight) },
          { cell: corner.cell + ((index + 1) % n) * stride, weight: corner.weight * weight },
        ])
        .filter((corner) => corner.weight > 0);
    },
    [{ cell: 0, weight: 1 }],
  );
}

/** The values in those of the cells that this process holds. */
async function ownValues(simulation: Simulation, view: View, cells: number[]): Promise<[number, number[]][]> {
  const [{ grid }, { stepper }] = [simulation.setup, simulation];
  const size = planeCells(grid);
  const planeOf = (cell: number): number => Math.floor(cell / size);
  const planes = [...new Set(cells.map(planeOf))].filter((at) => at >= stepper.planes.start && at < stepper.planes.end);
  const captures = [];
  for (const start of planes) captures.push(await simulation.blocksOf(view, { start, end: start + 1 }));
  const found: [number, number[]][] = [];
  for (const capture of captures) {
    for await (const block of capture) {
      const columns = columnsOf(grid, block);
      for (const cell of cells.filter((other) => planeOf(other) === block.planes.start))
        found.push([cell, columns.map((column) => column[cell % size])]);
    }
  }
  return found;
}

/** A row but for its t and step; none while the probe is outside the grid. Every process gets the same bits. */
export async function sampleProbe(
  simulation: Simulation,
  { path }: Probe,
  view: View,
  time: number,
): Promise<number[] | undefined> {
  const { setup, team } = simulation;
  const { grid, model, columns, definitions } = setup;
  const position = Array.from(pointwise(path, ["t"])([time]), (x, axis) => withinGrid(grid, axis, x));
  if (position.some(Number.isNaN)) return undefined;
  const corners = cornersRound(grid, position);
  const own = await ownValues(
    simulation,
    view,
    corners.map(({ cell }) => cell),
  );
  const values = new Map(team.gather(own).flat());
  const state = columns.map((_, v) =>
    corners.reduce((sum, { cell, weight }) => sum + weight * (values.get(cell) as number[])[v], 0),
  );
  const scope = stateScope(columns, model.fluids, definitions);
  const fields = pointwise(linkProgram(fieldNames(setup).map(parseFormula), scope), [...AXES, ...columns]);
  return [...position, ...fields([...AXES.map((_, axis) => position[axis] ?? 0), ...state])];
}
