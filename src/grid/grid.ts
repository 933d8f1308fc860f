import { brief } from "../words.js";

export const AXES = ["x", "y", "z"] as const;
export const BOUNDARIES = ["periodic", "open", "conducting", "fixed"] as const;

export type Boundary = (typeof BOUNDARIES)[number];
export type Triple = readonly [number, number, number];

/** A grid of one to three axes. Each list has one entry an axis; values sit at cell centres. */
export interface Grid {
  readonly cells: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** The width of a cell; along a stretched axis, that of the narrowest. */
  readonly spacing: readonly number[];
  /** The kind at the lower end and at the upper end. */
  readonly boundary: readonly (readonly [Boundary, Boundary])[];
  /** The coordinates of the cells' faces: one more than there are cells. */
  readonly faces: readonly Float64Array[];
  /** The coordinates of the cells' centres, each midway between its faces. */
  readonly centres: readonly Float64Array[];
  /** @internal The faces of each axis that is stretched. Read them through `face`, `centre` and `width`. */
  readonly stretchedFaces: readonly (Float64Array | undefined)[];
  /** @internal The layers of ghost cells beyond each end. */
  readonly ghosts: number;
}

/**
 * @internal `faces` and `centres` are worked out when they are first asked for, as a grid may be far too large to
 * hold. A spread or a message leaves them behind, so the library itself does not use them.
 */
export function createGrid(given: Omit<Grid, "faces" | "centres">): Grid {
  const grid = { ...given } as Grid;
  const lazily = (extra: number, positionOf: typeof face): PropertyDescriptor => {
    let lists: Float64Array[] | undefined;
    const along = (n: number, axis: number): Float64Array =>
      Float64Array.from({ length: n + extra }, (_, index) => positionOf(grid, axis, index));
    return { get: () => (lists ??= grid.cells.map(along)) };
  };
  return Object.defineProperties(grid, { faces: lazily(1, face), centres: lazily(0, centre) });
}

/** A brick of cells, by global index, with x varying fastest. It may reach into the ghost cells. */
export interface Box {
  readonly first: Triple;
  readonly size: Triple;
}

/** A grid's box, with so many even cells. */
export function evenGrid(box: Grid, cells: readonly number[]): Grid {
  const spacing = cells.map((n, axis) => (box.upper[axis] - box.lower[axis]) / n);
  return createGrid({ ...box, cells, spacing, stretchedFaces: cells.map(() => undefined) });
}

export function product(values: readonly number[]): number {
  return values.reduce((a, b) => a * b, 1);
}

export function triple(valueOn: (axis: number) => number): Triple {
  return [valueOn(0), valueOn(1), valueOn(2)];
}

export function cellCount(grid: Grid): number {
  return product(grid.cells);
}

export function wholeBox(grid: Grid): Box {
  return { first: [0, 0, 0], size: triple((axis) => grid.cells[axis] ?? 1) };
}

/** The box with another extent along one axis. */
export function withExtent(box: Box, axis: number, first: number, size: number): Box {
  return {
    first: triple((a) => (a === axis ? first : box.first[a])),
    size: triple((a) => (a === axis ? size : box.size[a])),
  };
}

export function isWithin({ first, size }: Box, cell: Triple): boolean {
  for (let axis = 0; axis < 3; axis++)
    if (cell[axis] < first[axis] || cell[axis] >= first[axis] + size[axis]) return false;
  return true;
}

/** The global index of a box's n-th cell. */
export function cellOf({ first, size }: Box, n: number): Triple {
  const row = Math.floor(n / size[0]);
  return [first[0] + (n % size[0]), first[1] + (row % size[1]), first[2] + Math.floor(row / size[1])];
}

/** Undoes `cellOf`. */
export function numberIn({ first, size }: Box, cell: Triple): number {
  return cell[0] - first[0] + size[0] * (cell[1] - first[1] + size[1] * (cell[2] - first[2]));
}

/** Whether an axis, or with none given any axis, has cells of different widths. */
export function isStretched(grid: Grid, axis?: number): boolean {
  const { stretchedFaces } = grid;
  return axis === undefined ? stretchedFaces.some(Boolean) : stretchedFaces[axis] !== undefined;
}

/** A ghost cell has the width of the last cell. */
export function width(grid: Grid, axis: number, index: number): number {
  const faces = grid.stretchedFaces[axis];
  if (!faces) return grid.spacing[axis];
  const inside = Math.max(0, Math.min(faces.length - 2, index));
  return faces[inside + 1] - faces[inside];
}

/** The coordinate of a cell's lower face. */
export function face(grid: Grid, axis: number, index: number): number {
  const faces = grid.stretchedFaces[axis];
  if (!faces) return grid.lower[axis] + index * grid.spacing[axis];
  const inside = Math.max(0, Math.min(faces.length - 1, index));
  return faces[inside] + (index - inside) * width(grid, axis, index);
}

/** The coordinate of a cell's centre; 0 along an axis that the grid lacks. */
export function centre(grid: Grid, axis: number, index: number): number {
  if (axis >= grid.cells.length) return 0;
  if (!isStretched(grid, axis)) return grid.lower[axis] + (index + 0.5) * grid.spacing[axis];
  return (face(grid, axis, index) + face(grid, axis, index + 1)) / 2;
}

/** The distance across a cell's lower face to the next centre, round a periodic end too. */
export function centreDistance(grid: Grid, axis: number, index: number): number {
  if (!isStretched(grid, axis)) return grid.spacing[axis];
  const n = grid.cells[axis];
  const wrapped = (i: number): number => (grid.boundary[axis][0] === "periodic" ? (i + n) % n : i);
  return (width(grid, axis, wrapped(index - 1)) + width(grid, axis, wrapped(index))) / 2;
}

/** The cell that holds a position; beyond an end, the last one. */
export function cellAt(grid: Grid, axis: number, position: number): number {
  let [low, high] = [0, grid.cells[axis]];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    [low, high] = face(grid, axis, middle) <= position ? [middle, high] : [low, middle];
  }
  return low;
}

/** Γ = speed × Σ 1/Δx: how often a wave crosses the narrowest cell. */
export function crossingRate(grid: Grid, speed: number): number {
  return speed * grid.spacing.reduce((sum, dx) => sum + 1 / dx, 0);
}

/** A position along an axis, as the cell below it and the weight of the cell after that one. */
export interface Cut {
  readonly axis: number;
  readonly position: number;
  readonly index: number;
  readonly weight: number;
}

/** Between the last centre and an end, a periodic axis wraps round, and any other takes the last cell. */
export function cutAt(grid: Grid, axis: number, position: number): Cut {
  const n = grid.cells[axis];
  const cell = cellAt(grid, axis, position);
  const offset = position - centre(grid, axis, cell);
  const along = isStretched(grid, axis)
    ? cell + offset / centreDistance(grid, axis, cell + Number(offset > 0))
    : (position - grid.lower[axis]) / grid.spacing[axis] - 0.5;
  const inside = grid.boundary[axis][0] === "periodic" ? (along + n) % n : Math.max(0, Math.min(n - 1, along));
  return { axis, position, index: Math.floor(inside), weight: inside - Math.floor(inside) };
}

export function describePosition(grid: Grid, cell: Triple): string {
  return grid.cells.map((_, axis) => `${AXES[axis]} = ${brief(centre(grid, axis, cell[axis]), 6)}`).join(", ");
}
