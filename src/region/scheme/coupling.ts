/** Where a region and the fluids' grid meet: which cells read which, and with what weights. Each table is along one axis. */
import { type Box, cellAt, centre, face, type Grid, product, triple } from "../../grid/grid.js";
import type { State } from "../../physics/variables.js";
import { UNFILTERED_DEPTH } from "./filter.js";
import type { Mesh } from "./mesh.js";
import { CORE_DEPTH } from "./settings.js";

/** A face within this share of a region's cell from a place counts as on it. */
const SLACK = 1e-9;

/** A coordinate in cells of the region, from its lower side. */
const inCells = ({ region, h }: Mesh, axis: number, x: number): number => (x - region.grid.lower[axis]) / h[axis];

function boxFrom(grid: Grid, range: (axis: number) => readonly [number, number]): Box {
  const ranges = [0, 1, 2].map((axis) => (axis < grid.cells.length ? range(axis) : [0, 1]));
  return {
    first: triple((axis) => ranges[axis][0]),
    size: triple((axis) => Math.max(0, ranges[axis][1] - ranges[axis][0])),
  };
}

export function coreDepthOf(mesh: Mesh, grid: Grid): number {
  return product(takenBox(mesh, grid, CORE_DEPTH.usual).size) > 0 ? CORE_DEPTH.usual : CORE_DEPTH.least;
}

/** The fluid cells that take the region's state: those that lie wholly in its core. */
export function takenBox(mesh: Mesh, grid: Grid, depth = coreDepthOf(mesh, grid)): Box {
  const core = mesh.boxAtDepth(depth);
  return boxFrom(grid, (axis) => {
    const faceAt = (position: number): number =>
      cellAt(grid, axis, mesh.region.grid.lower[axis] + position * mesh.h[axis]);
    const [lower, upper] = mesh.sides[axis];
    const first = lower === "coupled" ? faceAt(core.first[axis] - SLACK) + 1 : 0;
    return [first, upper === "coupled" ? faceAt(core.first[axis] + core.size[axis] + SLACK) : grid.cells[axis]];
  });
}

/** Those of them that no other cell reads within a step, which has two stages. Only an output needs them. */
export function deepBox(mesh: Mesh, grid: Grid): Box {
  const { first, size } = takenBox(mesh, grid);
  const margin = (axis: number, side: number): number => (mesh.sides[axis][side] === "coupled" ? 2 * grid.ghosts : 0);
  return boxFrom(grid, (axis) => [first[axis] + margin(axis, 0), first[axis] + size[axis] - margin(axis, 1)]);
}

/** The fluid cells round the region, and the means to interpolate linearly between their centres. */
export class Window {
  readonly box: Box;
  /** Along each axis, the centres in cells of the region, and their indices in the box. The ends wrap, or repeat the last cell. */
  readonly centres: { readonly positions: number[]; readonly indices: number[] }[];

  constructor(mesh: Mesh, grid: Grid) {
    const { lower, upper } = mesh.region.grid;
    const spans = grid.cells.map((n, axis) => {
      const [from, to] = [cellAt(grid, axis, lower[axis]) - 1, cellAt(grid, axis, upper[axis]) + 1];
      return Array.from({ length: to - from + 1 }, (_, k) => {
        const index = from + k;
        if (grid.boundary[axis][0] !== "periodic")
          return [Math.max(0, Math.min(n - 1, index)), centre(grid, axis, index)];
        const turns = Math.floor(index / n);
        return [
          index - turns * n,
          centre(grid, axis, index - turns * n) + turns * (grid.upper[axis] - grid.lower[axis]),
        ];
      });
    });
    this.box = boxFrom(grid, (axis) => {
      const indices = spans[axis].map(([index]) => index);
      return [indices.reduce((a, b) => Math.min(a, b)), indices.reduce((a, b) => Math.max(a, b)) + 1];
    });
    this.centres = spans.map((span, axis) => ({
      positions: span.map(([, x]) => inCells(mesh, axis, x)),
      indices: span.map(([index]) => index - this.box.first[axis]),
    }));
  }

  /** Adds `share` of the state at a position in cells of the region to `w`. `values` has the box's states, cell after cell. */
  addStateAt(
    position: ArrayLike<number>,
    values: Float64Array,
    share: number,
    w: State,
    axis = 0,
    cell = 0,
    stride = 1,
  ): void {
    if (axis === this.centres.length) {
      for (let v = 0; v < w.length; v++) w[v] += share * values[cell * w.length + v];
      return;
    }
    const { positions, indices } = this.centres[axis];
    let [low, high] = [0, positions.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (positions[middle] <= position[axis]) low = middle;
      else high = middle;
    }
    const upper = (position[axis] - positions[low]) / (positions[high] - positions[low]);
    const next = stride * this.box.size[axis];
    this.addStateAt(position, values, share * (1 - upper), w, axis + 1, cell + stride * indices[low], next);
    this.addStateAt(position, values, share * upper, w, axis + 1, cell + stride * indices[high], next);
  }
}

/** A node's share in a mean. `mirrored` is 1 if it stands for its image in a reflecting wall. The sums count their margins. */
export interface Tap {
  readonly index: number;
  readonly weight: number;
  readonly mirrored: number;
}

export const TAP_KINDS = ["onNodes", "betweenNodes", "sums"] as const;

/** For one cell along one axis: the taps of values at the nodes, of those between them, and of the particles' filtered sums. */
export type Taps = Record<(typeof TAP_KINDS)[number], readonly Tap[]>;

/** The node that an index beyond a side stands for. */
function folded(mesh: Mesh, axis: number, index: number, weight: number, mirrored = 0): Tap {
  const n = mesh.cells[axis];
  if (mesh.sides[axis][0] === "periodic") return { index: ((index % n) + n) % n, weight, mirrored };
  if (index >= 0 && index <= n) return { index, weight, mirrored };
  return folded(
    mesh,
    axis,
    index < 0 ? -index : 2 * n - index,
    weight,
    mirrored ^ reflects(mesh, axis, index < 0 ? 0 : 1),
  );
}

/** Only there are the particles' images moving the other way. At any other side, the plasma is taken to go on as it is. */
function reflects({ sides, region }: Mesh, axis: number, side: number): number {
  return Number(sides[axis][side] === "wall" && region.walls === "reflecting");
}

/** Each value stands for a box of size h round its place, which is `offset` above its node. These are their shares of a span. */
function overlaps(from: number, to: number, offset: number): Map<number, number> {
  const weights = new Map<number, number>();
  for (let index = Math.floor(from - offset); index + offset - 0.5 < to; index++) {
    const length = Math.min(to, index + offset + 0.5) - Math.max(from, index + offset - 0.5);
    if (length > SLACK) weights.set(index, length / (to - from));
  }
  return weights;
}

/** The weights that give the same mean of the values before a pass of the filter. */
function beforeFilter(mesh: Mesh, axis: number, weights: Map<number, number>): Map<number, number> {
  const before = new Map<number, number>();
  for (const [index, weight] of weights) {
    const shares =
      mesh.depthAlong(axis, folded(mesh, axis, index, 0).index) <= UNFILTERED_DEPTH ? [0, 1, 0] : [0.25, 0.5, 0.25];
    shares.forEach(
      (share, n) => share > 0 && before.set(index + n - 1, (before.get(index + n - 1) ?? 0) + share * weight),
    );
  }
  return before;
}

/** The taps for the mean over a cell of any grid, along one axis. */
export function tapsOf(mesh: Mesh, grid: Grid, axis: number, cell: number): Taps {
  const [from, to] =
    axis < mesh.dimensions ? [cell, cell + 1].map((index) => inCells(mesh, axis, face(grid, axis, index))) : [0, 1];
  const taps = (weights: Map<number, number>): Tap[] =>
    [...weights].map(([index, weight]) => folded(mesh, axis, index, weight));
  if (axis >= mesh.dimensions) {
    const only = taps(overlaps(from, to, 0.5));
    return { onNodes: only, betweenNodes: only, sums: only };
  }
  let weights = overlaps(from, to, 0);
  for (let pass = 0; pass < mesh.smoothing; pass++) weights = beforeFilter(mesh, axis, weights);
  // A node by a side lacks the particles beyond it. The images of those within make up the rest.
  const [n, margin] = [mesh.cells[axis], mesh.margins[axis]];
  const images = ({ index, weight, mirrored }: Tap): Tap[] =>
    [-index, 2 * n - index].flatMap((image, side) =>
      mesh.sides[axis][side] !== "periodic" &&
      image >= -margin &&
      image <= n + margin &&
      (side === 0 ? image <= 0 : image >= n)
        ? { index: image, weight, mirrored: mirrored ^ reflects(mesh, axis, side) }
        : [],
    );
  const sums = taps(weights)
    .flatMap((tap) => [tap, ...images(tap)])
    .map((tap) => ({ ...tap, index: tap.index + margin }));
  return { onNodes: taps(overlaps(from, to, 0)), betweenNodes: taps(overlaps(from, to, 0.5)), sums };
}

/** The taps of each cell of a box along each axis. */
export function tapsOn(mesh: Mesh, grid: Grid, { first, size }: Box): Taps[][] {
  return [0, 1, 2].map((axis) =>
    Array.from({ length: size[axis] }, (_, n) => tapsOf(mesh, grid, axis, first[axis] + n)),
  );
}
