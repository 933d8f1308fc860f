/** The paths of a few of a set's tracers. */
import type { Case } from "../case/case.js";
import type { TracerSet } from "../case/sections/tracers.js";
import { multiple } from "../case/steps.js";
import { MOMENTUM } from "../particles/particle.js";
import { phaseOf } from "../particles/phase.js";
import { kineticEnergy } from "../particles/push.js";
import { ENDED, FATE, IN_FLIGHT, TRACER } from "./scheme/tracer.js";

/** A tracer that has ended has one last row, with the time of its end. `step` is that of the history's row. */
export const ORBIT_COLUMNS = ["t", "step", "id", "x", "y", "z", "vx", "vy", "vz", "energy", "fate"] as const;
const [STEP, ID, LAST] = [1, 2, ORBIT_COLUMNS.length - 1];

/** The end of the step in which a tracer ended; for one in flight, the time now. */
export function lastTimeOf({ timeStep }: Case, tracers: Float64Array, at: number, now: number): number {
  return tracers[at + FATE] === IN_FLIGHT ? now : Math.min(now, multiple(tracers[at + ENDED], timeStep));
}

export class Orbits {
  readonly rows: number[][] = [];
  private readonly ended = new Set<number>();

  constructor(
    private readonly setup: Case,
    private readonly set: TracerSet,
  ) {}

  /** Adds a row for each. Rows of this step or a later one, which a run that was put off has, give way. */
  record(tracers: Float64Array, step: number, time: number): void {
    const { setup, set, rows, ended } = this;
    while (rows.length > 0 && rows[rows.length - 1][STEP] >= step) ended.delete((rows.pop() as number[])[ID]);
    for (let n = 0; n < set.orbits; n++) {
      const id = Math.floor(((n + 0.5) * set.count) / set.orbits);
      if (ended.has(id)) continue;
      const at = TRACER * id;
      const energy = set.mass * kineticEnergy(tracers, at + MOMENTUM, setup.model.lightSpeed);
      const phase = phaseOf(setup.grid, setup.model.lightSpeed, tracers, at);
      this.add([lastTimeOf(setup, tracers, at, time), step, id, ...phase, energy, tracers[at + FATE]]);
    }
  }

  add(row: number[]): void {
    this.rows.push(row);
    if (row[LAST] !== IN_FLIGHT) this.ended.add(row[ID]);
  }

  /** The rows from before a step, one after another. */
  before(step: number): Float64Array {
    return Float64Array.from(this.rows.filter((row) => row[STEP] < step).flat());
  }
}
