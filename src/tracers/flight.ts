/** One tracer's step through the fluids' fields, in f64. */
import type { CaseModel } from "../case/sections/model.js";
import { type Pointwise, pointwise } from "../formula/pointwise.js";
import { AXES, centreDistance, type Grid, width } from "../grid/grid.js";
import { CELL, MOMENTUM, PLACE } from "../particles/particle.js";
import { coordinateOf, indexAlong } from "../particles/phase.js";
import { lorentzFactor, push } from "../particles/push.js";
import { dot, squared, type Vector, vectors } from "../physics/variables.js";
import { ENDED, FATE, IN_BODY, IN_FLIGHT, LOST, MOST_TRACER_SUBSTEPS, MOST_TURN, PAST_END } from "./scheme/tracer.js";

type Cell = [number, number, number];

/** Gives E and the state's own B in a cell. */
export type FieldReader = (cell: Cell, E: Vector, B: Vector) => void;

class Motion {
  readonly cell: Cell = [0, 0, 0];
  readonly place = new Float64Array(3);
  readonly u = new Float64Array(3);
  fate: number = IN_FLIGHT;

  copy({ cell, place, u, fate }: Motion): this {
    for (let i = 0; i < 3; i++) [this.cell[i], this.place[i], this.u[i]] = [cell[i], place[i], u[i]];
    this.fate = fate;
    return this;
  }
}

export class Flight {
  /** What `feel` found last. */
  readonly E = new Float64Array(3);
  readonly B = new Float64Array(3);
  private readonly motion = new Motion();
  private readonly trial = new Motion();
  private readonly corner: Cell = [0, 0, 0];
  private readonly work = vectors(4);
  private readonly backgroundAt?: Pointwise;
  private readonly bodyAt?: Pointwise;

  constructor(
    private readonly grid: Grid,
    private readonly model: CaseModel,
    private readonly read: FieldReader,
  ) {
    const { background, bodies } = model.formulas;
    this.backgroundAt = background && pointwise(background, AXES);
    this.bodyAt = bodies && pointwise(bodies, AXES);
  }

  /**
   * Takes the tracer at `at`, whose q/m is k, through a step: in each substep half a move, Boris's push, and the other
   * half. Where one would turn it too far, the rest of the step is cut into more.
   */
  advance(tracers: Float64Array, at: number, k: number, dt: number, stepsAfter: number): void {
    if (tracers[at + FATE] !== IN_FLIGHT) return;
    const [motion, c] = [this.motionAt(tracers, at), this.model.lightSpeed];
    for (let left = 1, delta = dt, taken = 0; left > 0 && motion.fate === IN_FLIGHT; taken++) {
      const trial = this.move(this.trial.copy(motion), delta / 2);
      this.feel(trial);
      const turn = (Math.abs(k) * delta * Math.sqrt(squared(this.B, 0))) / lorentzFactor(trial.u, 0, c);
      if (turn <= MOST_TURN) {
        if (trial.fate === IN_FLIGHT) push(trial.u, 0, this.E, this.B, (k * delta) / 2, c);
        if (Number.isFinite(squared(trial.u, 0))) this.endInBody(this.move(motion.copy(trial), delta / 2));
        else motion.fate = LOST;
        left--;
        continue;
      }
      const more = Math.floor((left * turn) / MOST_TURN) + 1;
      if (!(taken + more <= MOST_TRACER_SUBSTEPS)) motion.fate = LOST;
      [delta, left] = [(delta * left) / more, more];
    }
    const [nx, ny = 1] = this.grid.cells;
    tracers[at + CELL] = motion.cell[0] + nx * (motion.cell[1] + ny * motion.cell[2]);
    tracers.set(motion.place, at + PLACE);
    tracers.set(motion.u, at + MOMENTUM);
    tracers[at + FATE] = motion.fate;
    if (motion.fate !== IN_FLIGHT) tracers[at + ENDED] = stepsAfter;
  }

  motionAt(tracers: Float64Array, at: number): Motion {
    const { motion } = this;
    for (let i = 0; i < 3; i++) {
      motion.cell[i] = indexAlong(this.grid, tracers[at + CELL], i);
      motion.place[i] = tracers[at + PLACE + i];
      motion.u[i] = tracers[at + MOMENTUM + i];
    }
    motion.fate = tracers[at + FATE];
    return motion;
  }

  /**
   * Interpolates E, B and E·B between the centres, and corrects E along B to match the last: interpolation alone makes
   * a parallel field that would accelerate it. Beside a null of B, that part is held to the greatest E round it.
   */
  feel({ cell, place }: Motion): void {
    const { grid, corner, E, B } = this;
    const [ofCornerE, ofCornerB, shares] = this.work;
    const dimensions = grid.cells.length;
    for (let axis = 0; axis < dimensions; axis++) {
      const distance = centreDistance(grid, axis, cell[axis] + Number(place[axis] >= 0.5));
      shares[axis] = (Math.abs(place[axis] - 0.5) * width(grid, axis, cell[axis])) / distance;
    }
    let [alongB, mostE2] = [0, 0];
    E.fill(0);
    B.fill(0);
    for (let n = 0; n < 1 << dimensions; n++) {
      let weight = 1;
      for (let axis = 0; axis < dimensions; axis++) {
        const isOther = (n >> axis) & 1;
        corner[axis] = isOther ? this.beside(axis, cell[axis], place[axis] >= 0.5 ? 1 : -1) : cell[axis];
        weight *= isOther ? shares[axis] : 1 - shares[axis];
      }
      this.read(corner, ofCornerE, ofCornerB);
      for (let i = 0; i < 3; i++) {
        E[i] += weight * ofCornerE[i];
        B[i] += weight * ofCornerB[i];
      }
      alongB += weight * dot(ofCornerE, 0, this.withBackground(ofCornerB, corner), 0);
      mostE2 = Math.max(mostE2, squared(ofCornerE, 0));
    }
    const B2 = squared(this.withBackground(B, cell, place), 0);
    const most = Math.sqrt(mostE2 * B2);
    const correction = B2 > 0 ? (Math.max(-most, Math.min(most, alongB)) - dot(E, 0, B, 0)) / B2 : 0;
    for (let i = 0; i < 3; i++) E[i] += correction * B[i];
  }

  /** The next cell along an axis: round a periodic end, and at any other the same one. */
  private beside(axis: number, index: number, by: number): number {
    const n = this.grid.cells[axis];
    return this.grid.boundary[axis][0] === "periodic" ? (index + by + n) % n : Math.max(0, Math.min(n - 1, index + by));
  }

  /** As the case's formulas see it: 0 along an axis that the grid lacks. With no place, the cell's centre. */
  private pointOf(cell: Cell, place?: Vector): Vector {
    const { grid } = this;
    const point = this.work[3];
    for (let axis = 0; axis < grid.cells.length; axis++)
      point[axis] = coordinateOf(grid, axis, cell[axis], place?.[axis] ?? 0.5);
    return point;
  }

  private withBackground(B: Vector, cell: Cell, place?: Vector): Vector {
    const B0 = this.backgroundAt?.(this.pointOf(cell, place), cell);
    for (let i = 0; B0 && i < 3; i++) B[i] += B0[i];
    return B;
  }

  private endInBody(motion: Motion): void {
    if (motion.fate === IN_FLIGHT && this.bodyAt?.(this.pointOf(motion.cell, motion.place), motion.cell)[0])
      motion.fate = IN_BODY;
  }

  /** It crosses one face at most along each axis. It wraps, is mirrored at a wall, and stops on any other end. */
  private move(motion: Motion, time: number): Motion {
    const { grid } = this;
    const { cell, place, u } = motion;
    const perU = motion.fate === IN_FLIGHT ? time / lorentzFactor(u, 0, this.model.lightSpeed) : 0;
    for (let axis = 0; axis < 3; axis++) {
      place[axis] += (perU * u[axis]) / (axis < grid.cells.length ? width(grid, axis, cell[axis]) : 1);
      if (axis >= grid.cells.length || (place[axis] >= 0 && place[axis] <= 1)) continue;
      const side = Number(place[axis] > 1);
      const [beyond, end] = [place[axis] - side, grid.boundary[axis][side]];
      if (cell[axis] !== side * (grid.cells[axis] - 1) || end === "periodic") {
        const next = this.beside(axis, cell[axis], 2 * side - 1);
        place[axis] = 1 - side + (beyond * width(grid, axis, cell[axis])) / width(grid, axis, next);
        cell[axis] = next;
      } else if (end === "conducting") {
        place[axis] = side - beyond;
        u[axis] = -u[axis];
      } else {
        place[axis] = side;
        motion.fate = PAST_END + 2 * axis + side;
      }
    }
    return motion;
  }
}
