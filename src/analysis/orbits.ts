/** The recorded orbits of a set of tracers, as paths. */
import type { Case } from "../case/case.js";
import { NATURE } from "../case/sections/units.js";
import { AXES } from "../grid/grid.js";
import { IN_BODY, IN_FLIGHT, LOST } from "../tracers/scheme/tracer.js";
import type { Table } from "./formulas.js";

export const ENDINGS = ["in flight", "in a body", "past an end", "in too strong a field"] as const;
export type Ending = (typeof ENDINGS)[number];

export interface OrbitPoint extends Readonly<Record<"t" | "x" | "y" | "z" | "energy", number>> {
  readonly ending: Ending;
}

export interface OrbitSet {
  readonly name: string;
  /** The points of each tracer, in the order of time. */
  readonly paths: readonly (readonly OrbitPoint[])[];
  /** The ends of each periodic axis, by its name. */
  readonly wraps: ReadonlyMap<string, readonly [number, number]>;
  /** Whether the energies are in eV, and not in the case's units. */
  readonly inElectronVolts: boolean;
}

function endingOf(fate: number): Ending {
  if (fate === IN_FLIGHT) return "in flight";
  if (fate === IN_BODY) return "in a body";
  return fate === LOST ? "in too strong a field" : "past an end";
}

/** `rows` has the columns of a file of orbits. A point past an end of the grid is put on that end. */
export function orbitSetOf({ grid, units }: Pick<Case, "grid" | "units">, name: string, rows: Table): OrbitSet {
  const [ids, times, energies, fates, ...places] = ["id", "t", "energy", "fate", ...AXES].map(
    (column) => rows.get(column) ?? new Float64Array(),
  );
  const factor = units ? units.temperature / NATURE.charge : 1;
  const paths = new Map<number, OrbitPoint[]>();
  ids.forEach((id, n) => {
    const [x, y, z] = places.map((values, axis) =>
      axis < grid.cells.length ? Math.max(grid.lower[axis], Math.min(grid.upper[axis], values[n])) : values[n],
    );
    const path = paths.get(id) ?? [];
    path.push({ t: times[n], x, y, z, energy: factor * energies[n], ending: endingOf(fates[n]) });
    paths.set(id, path);
  });
  const wraps = grid.cells.flatMap((_, axis) =>
    grid.boundary[axis][0] === "periodic" ? [[AXES[axis], [grid.lower[axis], grid.upper[axis]]] as const] : [],
  );
  return { name, paths: [...paths.values()], wraps: new Map(wraps), inElectronVolts: units !== undefined };
}

/** The unit in which an energy of so many eV is a modest number, with its size in eV. */
export function energyUnit(electronVolts: number): [string, number] {
  if (electronVolts >= 2e6) return ["MeV", 1e6];
  return electronVolts >= 2e3 ? ["keV", 1e3] : ["eV", 1];
}
