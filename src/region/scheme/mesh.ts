/** The places of a region's fields on Yee's grid. */
import { type Box, cellOf, product, triple, type Triple, wholeBox } from "../../grid/grid.js";
import type { Region, Side } from "./settings.js";

/** Each component of E, and of J, sits half a cell from the nodes along its own direction; each of B, along the other two. */
export type Siting = "E" | "B";

export function isBetweenNodes(siting: Siting, component: number, axis: number): boolean {
  return (component === axis) === (siting === "E");
}

/**
 * The region's cells and nodes, each numbered with x varying fastest. A vector field has three values a node: those
 * that sit at the node, or half a cell above it. An axis that the grid lacks is periodic, with one cell.
 */
export class Mesh {
  readonly dimensions: number;
  readonly cells: Triple;
  readonly nodes: Triple;
  readonly cellCount: number;
  readonly nodeCount: number;
  /** Of a cell: its sides, which are Infinity along an axis that the grid lacks; its volume; and its corners. */
  readonly h: Triple;
  readonly volume: number;
  readonly corners: number;
  readonly sides: readonly (readonly [Side, Side])[];

  constructor(readonly region: Region) {
    const { grid } = region;
    this.dimensions = grid.cells.length;
    this.sides = [0, 1, 2].map((axis) => region.sides[axis] ?? ["periodic", "periodic"]);
    this.cells = wholeBox(grid).size;
    this.nodes = triple((axis) => this.cells[axis] + Number(this.sides[axis][0] !== "periodic"));
    [this.cellCount, this.nodeCount] = [product(this.cells), product(this.nodes)];
    this.h = triple((axis) => grid.spacing[axis] ?? Infinity);
    this.volume = product(grid.spacing);
    this.corners = 2 ** this.dimensions;
  }

  cellAt(number: number): Triple {
    return cellOf({ first: [0, 0, 0], size: this.cells }, number);
  }

  /** The number of a node. Its index wraps round a periodic axis, and stops at any other side. */
  node(i: number, j: number, k: number): number {
    return this.inside(0, i) + this.nodes[0] * (this.inside(1, j) + this.nodes[1] * this.inside(2, k));
  }

  /** The node that is `step` along an axis from another. */
  beside(i: number, j: number, k: number, axis: number, step: number): number {
    return this.node(axis === 0 ? i + step : i, axis === 1 ? j + step : j, axis === 2 ? k + step : k);
  }

  /** The nodes of a cell. Bit a of a corner's number says whether it is the upper one along axis a. */
  cornersOf(cell: number, nodes: Int32Array): void {
    const { cells } = this;
    const row = Math.floor(cell / cells[0]);
    const k = Math.floor(row / cells[1]);
    for (let c = 0; c < this.corners; c++)
      nodes[c] = this.node(cell - row * cells[0] + (c & 1), row - k * cells[1] + ((c >> 1) & 1), k + (c >> 2));
  }

  forEachNode(visit: (node: number, i: number, j: number, k: number) => void): void {
    const [nx, ny, nz] = this.nodes;
    for (let k = 0, node = 0; k < nz; k++)
      for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) visit(node++, i, j, k);
  }

  /** The kind of side that a node's index along an axis lies on, if any. */
  sideAt(axis: number, index: number): Side | undefined {
    const [lower, upper] = this.sides[axis];
    return lower === "periodic" ? undefined : index === 0 ? lower : index === this.cells[axis] ? upper : undefined;
  }

  /** Whether a component of E or J at a node lies along a side of this kind. */
  isTangential(side: Side, component: number, i: number, j: number, k: number): boolean {
    return (
      (component !== 0 && this.sideAt(0, i) === side) ||
      (component !== 1 && this.sideAt(1, j) === side) ||
      (component !== 2 && this.sideAt(2, k) === side)
    );
  }

  /** Whether a component at a node lies within the region: past the last node there is none between nodes. */
  has(siting: Siting, component: number, i: number, j: number, k: number): boolean {
    const { cells } = this;
    return !(
      (i === cells[0] && isBetweenNodes(siting, component, 0)) ||
      (j === cells[1] && isBetweenNodes(siting, component, 1)) ||
      (k === cells[2] && isBetweenNodes(siting, component, 2))
    );
  }

  /** The distance of a position along one axis from a coupled side of that axis, all in cells. */
  depthAlong(axis: number, position: number): number {
    const [lower, upper] = this.sides[axis];
    return Math.min(
      lower === "coupled" ? position : Infinity,
      upper === "coupled" ? this.cells[axis] - position : Infinity,
    );
  }

  /** The cells that lie wholly at a depth or more. */
  boxAtDepth(depth: number): Box {
    const margin = (axis: number, side: number): number => (this.sides[axis][side] === "coupled" ? depth : 0);
    return {
      first: triple((axis) => margin(axis, 0)),
      size: triple((axis) => Math.max(0, this.cells[axis] - margin(axis, 0) - margin(axis, 1))),
    };
  }

  /** The numbers of the cells for which a test holds. */
  cellsWhere(holds: (cell: Triple) => boolean): number[] {
    const found: number[] = [];
    for (let cell = 0; cell < this.cellCount; cell++) if (holds(this.cellAt(cell))) found.push(cell);
    return found;
  }

  private inside(axis: number, index: number): number {
    const count = this.nodes[axis];
    if (index >= 0 && index < count) return index;
    return this.sides[axis][0] === "periodic" ? ((index % count) + count) % count : index < 0 ? 0 : count - 1;
  }
}
