import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import { drawable, type Interval } from "./axes.js";

export interface ColourScale {
  readonly range: Interval;
  readonly diverging: boolean;
  readonly log?: boolean;
}

/** The colours of a map, and the last for values that are not numbers. */
export const LEVELS = 255;

/** A field with negative values gets a diverging scale centred on 0; any other, a sequential one. */
export function colourScale(extent: Interval, { log = false, exact = false } = {}): ColourScale {
  const [low, high] = extent;
  if (exact) return { range: extent, log, diverging: low < 0 && low === -high };
  if (log || !(low < 0 || (low === 0 && high === 0))) return { range: drawable(extent, log), log, diverging: false };
  const size = Math.max(-low, high) || 1;
  return { range: [-size, size], diverging: true };
}

function channelsOf(colour: string): number[] {
  return colour.startsWith("#")
    ? [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))
    : (colour.match(/\d+/g) ?? []).map(Number);
}

/** Red, green and blue for each level. */
export function paletteOf({ diverging }: Pick<ColourScale, "diverging">): number[][] {
  const colourAt = (fraction: number): string =>
    diverging ? interpolateRdBu(1 - fraction) : interpolateViridis(fraction);
  return [...Array.from({ length: LEVELS }, (_, level) => channelsOf(colourAt(level / (LEVELS - 1)))), [128, 128, 128]];
}

export function levelOf(fraction: number): number {
  return Number.isNaN(fraction) ? LEVELS : Math.round(Math.max(0, Math.min(1, fraction)) * (LEVELS - 1));
}
