/** The lists of cells and nodes that the coupling visits in each step. They are empty where no side is coupled. */
import { type Box, cellOf, type Grid, isWithin, product, type Triple } from "../../grid/grid.js";
import { deepBox, takenBox, type Taps, tapsOn, Window } from "./coupling.js";
import type { Mesh } from "./mesh.js";
import { isCoupled, SKIN_DEPTH } from "./settings.js";

export class Zones {
  readonly window: Window;
  readonly taken: Box;
  /** For each axis, and each of the taken cells along it. */
  readonly taps: Taps[][];
  /** The region's cells that are loaded afresh; and how many of them border on the rest. */
  readonly skin: number[] = [];
  readonly innerSkinCount: number = 0;
  /** The nodes on coupled sides. */
  readonly sideNodes: number[] = [];
  /** The taken cells, by their numbers in that box, that the fluids read in a step; and those that they do not. */
  readonly band: number[] = [];
  readonly deep: number[] = [];
  /** The region's cells whose particles count in the band. */
  readonly nearBand: number[] = [];

  constructor(mesh: Mesh, grid: Grid) {
    this.window = new Window(mesh, grid);
    this.taken = takenBox(mesh, grid);
    this.taps = tapsOn(mesh, grid, this.taken);
    if (!isCoupled(mesh.region)) return;

    const [inner, within] = [SKIN_DEPTH - 1, SKIN_DEPTH].map((depth) => mesh.boxAtDepth(depth));
    this.skin = mesh.cellsWhere((cell) => !isWithin(within, cell));
    this.innerSkinCount = product(inner.size) - product(within.size);
    mesh.forEachNode((node, ...index) => {
      if (index.some((n, axis) => mesh.sideAt(axis, n) === "coupled")) this.sideNodes.push(node);
    });
    const deep = deepBox(mesh, grid);
    const isRead = new Uint8Array(mesh.nodeCount);
    for (let n = 0; n < product(this.taken.size); n++) {
      const cell = cellOf(this.taken, n);
      (isWithin(deep, cell) ? this.deep : this.band).push(n);
      if (isWithin(deep, cell)) continue;
      const [xs, ys, zs] = this.tapsAt(cell).map(({ sums }) => sums);
      for (const z of zs) for (const y of ys) for (const x of xs) isRead[mesh.node(x.index, y.index, z.index)] = 1;
    }
    const nodes = new Int32Array(mesh.corners);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      mesh.cornersOf(cell, nodes);
      if (nodes.some((node) => isRead[node])) this.nearBand.push(cell);
    }
  }

  tapsAt(cell: Triple): Taps[] {
    return this.taps.map((own, axis) => own[cell[axis] - this.taken.first[axis]]);
  }
}
