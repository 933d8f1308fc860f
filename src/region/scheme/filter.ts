/** The filter (1/4, 1/2, 1/4). J must be filtered as E is, or the walls heat. */
import { isBetweenNodes, type Mesh, type Siting } from "./mesh.js";

/** Along an axis, it leaves alone the values within this many cells of a coupled side. */
export const UNFILTERED_DEPTH = 2;

/** One pass along one axis. Beyond a wall it takes mirror images, with the sign turned for tangential E and J, and for the charge. */
function filterAlong(mesh: Mesh, siting: Siting | "charge", axis: number, from: Float64Array, to: Float64Array): void {
  const width = siting === "charge" ? 1 : 3;
  const [lower, upper] = mesh.sides[axis];
  mesh.forEachNode((node, i, j, k) => {
    const index = axis === 0 ? i : axis === 1 ? j : k;
    const below = width * mesh.beside(i, j, k, axis, -1);
    const above = width * mesh.beside(i, j, k, axis, 1);
    for (let v = 0, at = width * node; v < width; v++, at++) {
      const isBetween = siting !== "charge" && isBetweenNodes(siting, v, axis);
      const position = isBetween ? index + 0.5 : index;
      const sign = siting === "B" ? 1 : -1;
      let low = from[below + v];
      let high = from[above + v];
      if (lower === "wall" && position < 1) low = isBetween ? from[at] : sign * from[above + v];
      if (upper === "wall" && position > mesh.cells[axis] - 1) high = isBetween ? from[at] : sign * from[below + v];
      const isLeft = mesh.depthAlong(axis, position) <= UNFILTERED_DEPTH || position > mesh.cells[axis];
      to[at] = isLeft ? from[at] : (low + high) / 4 + from[at] / 2;
    }
  });
}

/** A copy of the values after the region's passes, each along every axis in turn. */
export function filtered(mesh: Mesh, siting: Siting | "charge", values: Float64Array): Float64Array {
  let [from, to] = [values.slice(), new Float64Array(values.length)];
  for (let pass = 0; pass < mesh.smoothing; pass++) {
    for (let axis = 0; axis < mesh.dimensions; axis++) {
      filterAlong(mesh, siting, axis, from, to);
      [from, to] = [to, from];
    }
  }
  return from;
}
