import { type Box, withExtent } from "../grid/grid.js";
import { Face } from "../physics/flux.js";
import { reconstruct } from "../physics/limiters.js";
import type { Model } from "../physics/model.js";
import { addPressureSources, chargeSource } from "../physics/sources.js";
import { CellUpdate, finishStep, type Stage, stepEnding } from "../physics/update.js";
import type { State } from "../physics/variables.js";
import type { CpuSlab } from "./slab.js";

function states(model: Model, count: number): State[] {
  return Array.from({ length: count }, () => new Float64Array(model.layout.count));
}

/** Adds one axis's share of R(W) to `rate`: each line of cells along it is swept face by face. */
function addAxis(model: Model, from: CpuSlab, box: Box, axis: number, rate: Float64Array): void {
  const { values: W } = from;
  const { count } = model.layout;
  const stride = from.strides[axis];
  const dx = from.grid.spacing[axis];
  const [left, right, w, gradient, change] = states(model, 5);
  let [lower, upper] = [new Face(model), new Face(model)];

  const solveFaceBelow = (at: number, face: Face): void => {
    for (let v = 0, here = at; v < count; v++, here++) {
      left[v] = reconstruct(model.scheme, W[here - 2 * stride], W[here - stride], W[here]);
      right[v] = reconstruct(model.scheme, W[here + stride], W[here], W[here - stride]);
    }
    face.rusanovFlux(left, right, axis, dx);
  };

  from.forEachCell(withExtent(box, axis, box.first[axis], 1), (lineStart) => {
    solveFaceBelow(lineStart, lower);
    for (let n = 0, at = lineStart; n < box.size[axis]; n++, at += stride) {
      solveFaceBelow(at + stride, upper);
      for (let v = 0; v < count; v++) {
        change[v] = -(upper.flux[v] - lower.flux[v]) / dx;
        gradient[v] = (upper.mean[v] - lower.mean[v]) / dx;
      }
      from.get(at, w);
      addPressureSources(model, w, gradient, axis, change);
      for (let v = 0; v < count; v++) rate[at + v] += change[v];
      [lower, upper] = [upper, lower];
    }
  });
}

export interface StageStates {
  /** The step's first state. */
  readonly base: CpuSlab;
  /** The state at which the rate is taken, with its ghost cells filled. */
  readonly from: CpuSlab;
  /** Receives the result. It holds the rate meanwhile. */
  readonly to: CpuSlab;
}

/** One stage on a box of cells. A final stage also ends the step, and counts in `clipped` where p∥ was clipped. */
export function runStage(
  model: Model,
  { base, from, to }: StageStates,
  box: Box,
  stage: Stage,
  clipped: number[],
): void {
  const [w0, w, rate, result] = states(model, 4);
  to.forEachCell(box, (at) => to.values.set(rate, at));
  for (let axis = 0; axis < from.grid.cells.length; axis++) addAxis(model, from, box, axis, to.values);

  const update = new CellUpdate(model);
  const ending = stepEnding(model, stage.tau);
  to.forEachCell(box, (at) => {
    base.get(at, w0);
    from.get(at, w);
    to.get(at, rate);
    rate[model.layout.phi] += chargeSource(model, w);
    update.advanceCell(w0, w, rate, stage, result);
    if (stage.final) finishStep(model, ending, result, clipped);
    to.values.set(result, at);
  });
}
