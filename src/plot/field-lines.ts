/** In two dimensions the magnetic field's lines are the contours of its flux function. */
import { contours } from "d3-contour";
import type { Grid } from "../grid/grid.js";
import { extentOf } from "./axes.js";

export const FIELD_LINES = 16;

/** A, with Bx = ∂A/∂y and By = −∂A/∂x: integrated along the middle row, and from there along each column. */
export function fluxFunction(
  { cells: [nx, ny], spacing: [dx, dy] }: Grid,
  Bx: Float64Array,
  By: Float64Array,
): Float64Array {
  const A = new Float64Array(nx * ny);
  const middle = nx * Math.floor(ny / 2);
  for (let n = middle + 1; n < middle + nx; n++) A[n] = A[n - 1] - (dx * (By[n] + By[n - 1])) / 2;
  for (let n = middle + nx; n < A.length; n++) A[n] = A[n - nx] + (dy * (Bx[n] + Bx[n - nx])) / 2;
  for (let n = middle - 1; n >= 0; n--) A[n] = A[n + nx] - (dy * (Bx[n] + Bx[n + nx])) / 2;
  return A;
}

/** Lines an equal flux apart, as points from (0, 0) to (1, 1). NaN breaks a line where it leaves the grid. */
export function fieldLines(grid: Grid, Bx: Float64Array, By: Float64Array): number[][][] {
  const [nx, ny] = grid.cells;
  const A = fluxFunction(grid, Bx, By);
  const [low, high] = extentOf([A]);
  if (!(high > low)) return [];
  const levels = Array.from({ length: FIELD_LINES }, (_, n) => low + ((n + 0.5) * (high - low)) / FIELD_LINES);
  // The library closes each contour along the grid's edge.
  const isOnEdge = ([i, j]: number[]): boolean => i <= 0 || i >= nx || j <= 0 || j >= ny;
  return contours()
    .size([nx, ny])
    .thresholds(levels)(A as unknown as number[])
    .flatMap(({ coordinates }) => coordinates.flat())
    .map((ring) => ring.map((point) => (isOnEdge(point) ? [NaN, NaN] : [point[0] / nx, point[1] / ny])));
}
