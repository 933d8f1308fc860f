import type { Grid } from "../../../src/grid/grid.js";
import type { Interval } from "../../../src/plot/axes.js";
import { type ColourScale, colourScale } from "../../../src/plot/colours.js";
import { paddedRange } from "../../../src/plot/lines.js";
import type { View } from "../../../src/stepper.js";
import type { ViewRequest } from "../protocol.js";

/** Paints one simulation's field, with no axes round it. */
export interface Painter {
  /** Throws an InputError if the field's formula is wrong, and then keeps the one it had. */
  prepare(request: ViewRequest): Promise<void>;
  /** With `rescale`, it first fits its scale to the values. */
  paint(view: View, time: number, rescale: boolean): Promise<{ bitmap: ImageBitmap; scale: ColourScale }>;
  /** In the last picture. */
  valueAt(x: number, y: number): Promise<number>;
  dispose(): void;
}

/** A blue that shows on light and on dark. */
export const CURVE_COLOUR = [38, 139, 210];

export function scaleFor(grid: Grid, extent: Interval): ColourScale {
  return grid.cells.length === 1 ? { range: paddedRange(extent), diverging: false } : colourScale(extent);
}

export function sampleIndex([across, up = 1]: readonly number[], x: number, y: number): number {
  const index = (share: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  return index(x, across) + across * index(y, up);
}
