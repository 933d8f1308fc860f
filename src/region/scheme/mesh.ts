/** The places of a region's fields on Yee's grid. */
import { type Box, cellOf, product, triple, type Triple, wholeBox } from "../../grid/grid.js";
import type { Region, ShapeName, Side } from "./settings.js";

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
  /** Of a cell: its sides, which are Infinity along an axis that the grid lacks; and its volume. */
  readonly h: Triple;
  readonly volume: number;
  readonly sides: readonly (readonly [Side, Side])[];

  readonly smoothing: number;
  /** The nodes by which a particle's shape reaches past its cell, and those that it then spans along each axis. */
  readonly overhang: number;
  readonly widths: Triple;
  /** The particles' moments are also summed at the nodes that they reach beyond a side: so many along each axis. */
  readonly margins: Triple;
  readonly sumNodes: Triple;

  /** The shape matters only once the region has started, and "auto" is settled. */
  constructor(
    readonly region: Region,
    readonly shape: ShapeName = "linear",
  ) {
    const { grid } = region;
    this.dimensions = grid.cells.length;
    this.sides = [0, 1, 2].map((axis) => region.sides[axis] ?? ["periodic", "periodic"]);
    this.cells = wholeBox(grid).size;
    this.nodes = triple((axis) => this.cells[axis] + Number(this.sides[axis][0] !== "periodic"));
    [this.cellCount, this.nodeCount] = [product(this.cells), product(this.nodes)];
    this.h = triple((axis) => grid.spacing[axis] ?? Infinity);
    this.volume = product(grid.spacing);
    this.smoothing = region.smoothing ?? (shape === "cubic" ? 2 : 1);
    this.overhang = shape === "cubic" ? 1 : 0;
    this.widths = triple((axis) => (axis < this.dimensions ? 2 + 2 * this.overhang : 1));
    this.margins = triple((axis) => (this.sides[axis][0] === "periodic" ? 0 : this.overhang));
    this.sumNodes = triple((axis) => this.nodes[axis] + 2 * this.margins[axis]);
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

  /** The number of a node of the sums, whose indices count the margins. */
  sumNode(i: number, j: number, k: number): number {
    return i + this.sumNodes[0] * (j + this.sumNodes[1] * k);
  }

  /** Fills in those that a cell's particles reach, with x varying fastest. */
  sumNodesOf(cell: number, nodes: Int32Array): Int32Array {
    const { widths, sumNodes, margins, overhang } = this;
    const index = this.cellAt(cell);
    const x = index[0] + margins[0] - overhang + sumNodes[0];
    const y = index[1] + margins[1] - overhang + sumNodes[1];
    const z = index[2] + margins[2] - overhang + sumNodes[2];
    for (let k = 0, n = 0; k < widths[2]; k++)
      for (let j = 0; j < widths[1]; j++)
        for (let i = 0; i < widths[0]; i++)
          nodes[n++] = this.sumNode((x + i) % sumNodes[0], (y + j) % sumNodes[1], (z + k) % sumNodes[2]);
    return nodes;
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

  /** The depth of the place of a component at a node. */
  depthOf(siting: Siting, component: number, index: Triple): number {
    return Math.min(...this.placeOf(siting, component, index).map((position, axis) => this.depthAlong(axis, position)));
  }

  /** In cells. */
  placeOf(siting: Siting, component: number, index: Triple): Triple {
    return triple((axis) => index[axis] + (isBetweenNodes(siting, component, axis) ? 0.5 : 0));
  }

  /** The index along an axis of the node, or of the place between nodes, that stands for one beyond a side. */
  folded(axis: number, index: number, isBetween: boolean): number {
    const n = this.cells[axis];
    if (this.sides[axis][0] === "periodic") return ((index % n) + n) % n;
    const between = Number(isBetween);
    return index < 0 ? -index - between : index > n - between ? 2 * n - index - between : index;
  }

  /**
   * The sign with which charge beyond a side is mirrored in, and so J and E along it. Across it they take the other
   * sign, but for a coupled side. At an absorbing wall a particle meets its image charge, and so leaves no charge behind.
   */
  imageSign(axis: number, index: number, isBetween: boolean): number {
    const side = index < 0 ? 0 : index > this.cells[axis] - Number(isBetween) ? 1 : undefined;
    if (side === undefined || this.sides[axis][side] !== "wall") return 1;
    return (this.region.walls === "absorbing") === isBetween ? 1 : -1;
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
