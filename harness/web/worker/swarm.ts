/** The particles and the tracers that are drawn over a map. */
import { orbitSetOf } from "../../../src/analysis/orbits.js";
import { particleColumns } from "../../../src/analysis/particles.js";
import type { SectionAxis } from "../../../src/analysis/section.js";
import { NATURE } from "../../../src/case/sections/units.js";
import { columnsByName } from "../../../src/formats/table.js";
import { AXES, type Cut } from "../../../src/grid/grid.js";
import { MOMENTUM } from "../../../src/particles/particle.js";
import { positionOf } from "../../../src/particles/phase.js";
import { kineticEnergy } from "../../../src/particles/push.js";
import { extentOf } from "../../../src/plot/axes.js";
import { orbitGeometry } from "../../../src/plot/orbit-geometry.js";
import { savedRows, type Sight } from "../../../src/run/particle-snapshot.js";
import type { Simulation } from "../../../src/run/simulation.js";
import { ORBIT_COLUMNS } from "../../../src/tracers/orbits.js";
import { FATE, IN_FLIGHT, TRACER } from "../../../src/tracers/scheme/tracer.js";
import type { Swarm, ViewRequest } from "../protocol.js";

/** About how many of a fluid's particles are drawn, and the most of a set's tracers. */
const MOST_DOTS = 2500;
/** A slice shows the particles within this share of the grid's length from it. */
const THICKNESS = 0.06;

/** The particles at one moment, each as x, y, z and an energy. */
export interface Sighting {
  readonly fluid?: string;
  readonly dots?: Float32Array;
  readonly tracers?: Float32Array;
  readonly distribution?: Swarm["distribution"];
}

export async function sampleOf(simulation: Simulation, fluid: string): Promise<Map<string, Float64Array>> {
  const number = simulation.setup.model.fluids.findIndex(({ name }) => name === fluid);
  return particleColumns(await savedRows(simulation, MOST_DOTS), number);
}

export async function dotsOf(simulation: Simulation, fluid: string): Promise<Float32Array> {
  const columns = await sampleOf(simulation, fluid);
  const [x, y, z] = AXES.map((name) => columns.get(name) as Float64Array);
  return Float32Array.from([...x.keys()].flatMap((n) => [x[n], y[n], z[n], 0]));
}

export async function tracersOf({ setup, tracers: sets }: Simulation, { step }: Sight): Promise<Float32Array> {
  const [rows, position] = [[] as number[], new Float64Array(3)];
  const unit = setup.units ? setup.units.temperature / NATURE.charge : 1;
  for (const own of sets) {
    const tracers = (await own.all(step)) ?? new Float64Array();
    for (let at = 0; at < tracers.length; at += TRACER * Math.ceil(own.set.count / MOST_DOTS)) {
      if (tracers[at + FATE] !== IN_FLIGHT) continue;
      const energy = unit * own.set.mass * kineticEnergy(tracers, at + MOMENTUM, setup.model.lightSpeed);
      rows.push(...positionOf(setup.grid, tracers, at, position), energy);
    }
  }
  return Float32Array.from(rows);
}

/** As much of a sighting as a request asks for, on a picture with these axes. Tracers are projected on it. */
export function swarmOf(
  { setup, tracers: sets }: Simulation,
  seen: Sighting,
  request: ViewRequest,
  { axes, time }: { readonly axes: readonly SectionAxis[]; readonly time: number },
  [cut]: readonly Cut[],
): Swarm {
  const distribution = seen.distribution?.name === request.distribution ? seen.distribution : undefined;
  if (axes.length < 2) return { distribution };
  const { lower, upper } = setup.grid;
  const inPlane = axes.map(({ label }) => AXES.findIndex((name) => name === label));
  const picked = (rows: Float32Array, columns: readonly number[], isNear: (at: number) => boolean): Float32Array => {
    const values: number[] = [];
    for (let at = 0; at < rows.length; at += 4)
      if (isNear(at)) for (const column of columns) values.push(rows[at + column]);
    return Float32Array.from(values);
  };
  const sample = seen.fluid === request.particles ? seen.dots : undefined;
  const dots =
    sample &&
    picked(
      sample,
      inPlane,
      (at) => !cut || Math.abs(sample[at + cut.axis] - cut.position) < THICKNESS * (upper[cut.axis] - lower[cut.axis]),
    );
  if (!request.tracers || sets.length === 0) return { distribution, dots };

  const tracers = picked(seen.tracers ?? new Float32Array(), [...inPlane, 3], () => true);
  const orbits = sets.map(({ set, orbits: { rows } }) =>
    orbitGeometry(orbitSetOf(setup, set.name, columnsByName({ names: ORBIT_COLUMNS, rows })), axes, time),
  );
  const ofOrbits = orbits.flatMap(({ segments }) => segments.flat().map(({ energy }) => energy));
  const [, most] = extentOf([ofOrbits, tracers.filter((_, n) => n % 3 === 2)]);
  const energies = { label: setup.units ? "energy (eV)" : "energy", range: [0, most > 0 ? 1.1 * most : 1] as const };
  return { distribution, dots, tracers, orbits, energies: most >= 0 ? energies : undefined };
}
