/** How a particle spreads over the grid: by a linear B-spline or a cubic one, and between the nodes by its derivative's. */
import { cellOf, product, triple } from "../../grid/grid.js";
import { isBetweenNodes, type Mesh, type Siting } from "./mesh.js";

/** Each axis has a row of weights: from its start for the nodes, and from `BETWEEN` on for the places between them. */
export const [BETWEEN, ROW] = [4, 8];

/** At a place `a` in the cell, writes the weights of the nodes, from the lowest that the shape reaches. */
export function nodeWeights(isCubic: boolean, a: number, weights: Float64Array, at: number): void {
  const e = 1 - a;
  if (isCubic) {
    weights[at] = (e * e * e) / 6;
    weights[at + 1] = 2 / 3 - a * a + (a * a * a) / 2;
    weights[at + 2] = 2 / 3 - e * e + (e * e * e) / 2;
    weights[at + 3] = (a * a * a) / 6;
  } else {
    weights[at] = e;
    weights[at + 1] = a;
  }
}

/** Those of the places between the nodes; or with a `leg`, their means over one of that length whose middle is at `a`. */
export function betweenWeights(isCubic: boolean, a: number, leg: number, weights: Float64Array, at: number): void {
  const e = 1 - a;
  const bend = (leg * leg) / 24;
  if (isCubic) {
    weights[at] = (e * e) / 2 + bend;
    weights[at + 1] = 1 / 2 + a * e - 2 * bend;
    weights[at + 2] = (a * a) / 2 + bend;
  } else weights[at] = 1;
}

/** The rows of the three axes. Along one that the grid lacks, there is one weight of each kind, and it stays 1. */
export function wholeWeights(): Float64Array {
  return new Float64Array(3 * ROW).map((_, n) => Number(n % BETWEEN === 0));
}

/** Each value of E or of B that the particles of a cell reach: its place in each axis's row, and then its component. */
export function entriesOf({ widths, dimensions }: Mesh, siting: Siting): number[][] {
  return [0, 1, 2].flatMap((component) => {
    const between = triple((axis) => Number(isBetweenNodes(siting, component, axis)));
    const box = {
      first: triple((axis) => BETWEEN * between[axis]),
      size: triple((axis) => (axis < dimensions ? widths[axis] - between[axis] : 1)),
    };
    return Array.from({ length: product(box.size) }, (_, n) => [...cellOf(box, n), component]);
  });
}

/** What the particles of one cell reach. */
export class Stencil {
  readonly isCubic: boolean;
  /** The entries of E and J, and of B, one after another, with their places counted through all three rows. */
  readonly edges: Int32Array;
  readonly faces: Int32Array;
  /** The cell's index; and for each place in the rows, its share of an address in a field, and its sign for E and J. */
  readonly index = new Int32Array(3);
  readonly addresses = new Int32Array(3 * ROW);
  readonly signs = new Float64Array(3 * ROW).fill(1);
  readonly weights = wholeWeights();
  /** For each axis and index, a row of addresses and one of signs. */
  private readonly rows: Int32Array[];
  private cell = -1;

  constructor(readonly mesh: Mesh) {
    this.isCubic = mesh.shape === "cubic";
    [this.edges, this.faces] = (["E", "B"] as const).map((siting) =>
      Int32Array.from(entriesOf(mesh, siting).flatMap(([x, y, z, component]) => [x, ROW + y, 2 * ROW + z, component])),
    );
    this.rows = mesh.cells.map((count, axis) => {
      const stride = 3 * product(mesh.nodes.slice(0, axis));
      return new Int32Array(2 * ROW * count).map((_, n) => {
        const [index, isBetween] = [Math.floor(n / (2 * ROW)) + (n % BETWEEN) - mesh.overhang, n % ROW >= BETWEEN];
        return n % (2 * ROW) < ROW
          ? stride * mesh.folded(axis, index, isBetween)
          : mesh.imageSign(axis, index, isBetween);
      });
    });
  }

  moveTo(cell: number): void {
    if (cell === this.cell) return;
    const { cells, dimensions } = this.mesh;
    for (let axis = 0, rest = (this.cell = cell); axis < dimensions; rest = Math.floor(rest / cells[axis++])) {
      const from = 2 * ROW * (this.index[axis] = rest % cells[axis]);
      const rows = this.rows[axis];
      for (let n = 0; n < ROW; n++) {
        this.addresses[ROW * axis + n] = rows[from + n];
        this.signs[ROW * axis + n] = rows[from + ROW + n];
      }
    }
  }

  /** Sets the weights for the place in the cell that starts at `at`. */
  weigh(place: Float64Array, at: number): void {
    for (let axis = 0; axis < this.mesh.dimensions; axis++) {
      nodeWeights(this.isCubic, place[at + axis], this.weights, ROW * axis);
      betweenWeights(this.isCubic, place[at + axis], 0, this.weights, ROW * axis + BETWEEN);
    }
  }
}
