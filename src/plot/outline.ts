import type { StateInfo } from "../analysis/frame.js";
import type { SectionAxis } from "../analysis/section.js";
import { AXES, type Cut } from "../grid/grid.js";
import type { Polyline } from "./field-lines.js";

/** The sides along which a region of particles meets the fluids in a plane, as points from (0, 0) to (1, 1). */
export function regionOutline(
  { setup: { region, grid }, step }: StateInfo,
  axes: readonly SectionAxis[],
  cuts: readonly Cut[],
): Polyline[] {
  if (!region || step < region.startStep || axes.length !== 2) return [];
  const { lower, upper } = region.grid;
  if (cuts.some(({ axis, position }) => position < lower[axis] || position > upper[axis])) return [];
  const [across, up] = axes.map(({ label, range: [low, high] }) => {
    const axis = AXES.findIndex((name) => name === label);
    return [lower[axis], upper[axis]].map((position) => ({
      share: (position - low) / (high - low),
      isInside: position > grid.lower[axis] && position < grid.upper[axis],
    }));
  });
  return [
    ...across.filter(({ isInside }) => isInside).map((x) => up.map((y) => [x.share, y.share])),
    ...up.filter(({ isInside }) => isInside).map((y) => across.map((x) => [x.share, y.share])),
  ];
}
