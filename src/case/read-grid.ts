import { AXES, type Boundary, type Grid } from "../grid/grid.js";
import type { Entry } from "./reader.js";

function readEnds(entry: Entry): [Boundary, Boundary] {
  const [lower, upper] = (Array.isArray(entry.value) ? entry.items() : [entry, entry]).map(
    (end) => end.value as Boundary,
  );
  if ((lower === "periodic") !== (upper === "periodic")) {
    entry.report("periodic is for both ends of an axis or neither; make both periodic, or neither");
  }
  return [lower, upper];
}

export function readGrid(entry: Entry): Grid {
  const cells = entry
    .get("cells")
    .items()
    .map((item) => item.value as number);
  const perAxis = (name: string): Entry[] => {
    const list = entry.get(name);
    const items = list.items();
    if (items.length > 0 && cells.length > 0 && items.length !== cells.length) {
      const commas =
        items.length > cells.length && name !== "boundary" ? " (a decimal takes a point: 0.5, not 0,5)" : "";
      list.report(`has ${items.length} entries and grid.cells has ${cells.length}; give one for each axis${commas}`);
      return [];
    }
    return items;
  };
  const [lower, upper] = ["lower", "upper"].map((name) => perAxis(name).map((item) => item.real()));
  const spacing = cells.map((n, axis) => {
    const dx = (upper[axis] - lower[axis]) / n;
    if (dx > 0 && dx < Infinity) return dx;
    if (!Number.isNaN(dx)) entry.get("upper").report(`must be above grid.lower along ${AXES[axis]}; raise it`);
    return NaN;
  });
  const ends = perAxis("boundary");
  const everywhere = entry.get("boundary");
  const boundary = cells.map((_, axis): [Boundary, Boundary] => {
    if (typeof everywhere.value === "string") return readEnds(everywhere);
    return ends[axis] ? readEnds(ends[axis]) : ["open", "open"];
  });
  return { cells, lower, upper, spacing, boundary };
}
