/** A region's moments, as the columns of an output. */
import type { Case } from "../case/case.js";
import type { WholePressures } from "../case/pressures.js";
import { evaluate } from "../formula/evaluate.js";
import { columnsNamed } from "../grid/columns.js";
import { type Box, cellOf, numberIn, product, wholeBox } from "../grid/grid.js";
import { type Block, boxOf, cellsIn, partOn } from "../grid/slabs.js";
import { states } from "../physics/variables.js";
import { tapsOn } from "./scheme/coupling.js";
import { Handover, type RegionState } from "./scheme/handover.js";
import type { RegionSetting } from "./stepper.js";

/** The case's columns on the region's own cells, one after another. */
export function ownCellsOf(
  { columns, pressures }: Case,
  { mesh, model, species }: RegionSetting,
  state: RegionState,
): Float64Array {
  const { grid } = mesh.region;
  const [handover, taps, [w]] = [
    new Handover(mesh, model, species),
    tapsOn(mesh, grid, wholeBox(grid)),
    states(model, 1),
  ];
  const values = new Float64Array(columns.length * mesh.cellCount);
  for (let n = 0; n < mesh.cellCount; n++) {
    handover.takeState(
      state,
      mesh.cellAt(n).map((index, axis) => taps[axis][index]),
      w,
      true,
    );
    for (let v = 0; v < columns.length; v++)
      values[v * mesh.cellCount + n] =
        v < w.length ? w[v] : handover.pressures[(pressures as WholePressures).components[v - w.length]];
  }
  return values;
}

/** A block of the state with the whole pressures after it: the particles' in the `taken` cells, and elsewhere the closures'. */
export function withPressures(
  { grid, model, columns }: Case,
  { program, components }: WholePressures,
  { planes, values }: Block,
  particles?: { taken: Box; pressures: ArrayLike<number> },
): Block {
  const [box, cells] = [boxOf(grid, planes), cellsIn(grid, planes)];
  const all = new (values instanceof Float32Array ? Float32Array : Float64Array)(columns.length * cells);
  all.set(values);
  all.set(evaluate(program, grid, box, columnsNamed(model.layout.names, values)), values.length);
  const part = particles && partOn(grid, particles.taken, planes);
  for (let n = 0; part && n < product(part.size); n++) {
    const cell = cellOf(part, n);
    const [from, to] = [6 * model.fluids.length * numberIn(particles.taken, cell), values.length + numberIn(box, cell)];
    for (let v = 0; v < components.length; v++) all[to + v * cells] = particles.pressures[from + components[v]];
  }
  return { planes, values: all };
}
