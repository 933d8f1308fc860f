import type { Case } from "../../case/case.js";
import type { TracerSet } from "../../case/sections/tracers.js";
import type { CpuSlab } from "../../cpu/slab.js";
import type { CpuStepper } from "../../cpu/stepper.js";
import { slabAxis } from "../../grid/slabs.js";
import { type Census, Histogram } from "../../particles/histogram.js";
import { CELL, MOMENTUM, WEIGHT } from "../../particles/particle.js";
import { positionOf } from "../../particles/phase.js";
import type { StepAt } from "../../step.js";
import { Flight } from "../flight.js";
import { FATE, IN_FLIGHT, TRACER } from "../scheme/tracer.js";
import { liesOn, numbered, putInPlace, type TracerStepper } from "../stepper.js";

/** The cell of a tracer that another process has. */
const ELSEWHERE = -1;

/** The reference tracers, in f64. */
export class CpuTracers implements TracerStepper {
  private readonly states: Float64Array[];
  private readonly inMiddle: Flight;

  constructor(
    private readonly fluids: CpuStepper,
    private readonly setup: Case,
    private readonly set: TracerSet,
  ) {
    this.states = [0, 1].map(() => new Float64Array(TRACER * set.count).fill(ELSEWHERE));
    this.inMiddle = this.flightThrough(fluids.states.half);
  }

  async add(rows: Float64Array, step: number): Promise<void> {
    putInPlace(rows, this.states[step % 2]);
    await this.takeLeavers(step);
  }

  push({ step, dt }: StepAt): void {
    const { charge, mass } = this.set;
    const tracers = this.states[(step + 1) % 2];
    tracers.set(this.states[step % 2]);
    for (let at = 0; at < tracers.length && !this.fluids.hasFailed; at += TRACER)
      if (tracers[at + CELL] !== ELSEWHERE) this.inMiddle.advance(tracers, at, charge / mass, dt, step + 1);
  }

  async takeLeavers(step: number): Promise<Float64Array> {
    const tracers = this.states[step % 2];
    const hasLeft = (cell: number): boolean => cell !== ELSEWHERE && !liesOn(this.setup.grid, this.fluids.planes, cell);
    const leavers = numbered(tracers, (id) => hasLeft(tracers[TRACER * id + CELL]));
    for (let at = 0; at < tracers.length; at += TRACER) if (hasLeft(tracers[at + CELL])) tracers[at + CELL] = ELSEWHERE;
    return leavers;
  }

  async read(step: number): Promise<Float64Array> {
    const tracers = this.states[step % 2];
    return numbered(tracers, (id) => tracers[TRACER * id + CELL] !== ELSEWHERE);
  }

  async count(census: Census, step: number, isPreview: boolean): Promise<Float64Array> {
    const { grid, model } = this.setup;
    const [tracers, position] = [this.states[step % 2], new Float64Array(3)];
    this.fluids.refreshHalos();
    const flight = this.flightThrough(isPreview ? this.fluids.states.other : this.fluids.states.current);
    const histogram = new Histogram(census, model.lightSpeed);
    for (let at = 0; at < tracers.length; at += TRACER) {
      if (tracers[at + CELL] === ELSEWHERE || tracers[at + FATE] !== IN_FLIGHT) continue;
      flight.feel(flight.motionAt(tracers, at));
      histogram.add(positionOf(grid, tracers, at, position), tracers, at + MOMENTUM, tracers[at + WEIGHT], flight.B);
    }
    return histogram.words;
  }

  private flightThrough(slab: CpuSlab): Flight {
    const { grid, model } = this.setup;
    const [axis, { start, end }] = [slabAxis(grid), slab.planes];
    return new Flight(grid, model, (cell, E, B) => {
      // The planes beyond a periodic end are in the halo.
      const turns = cell[axis] < start - grid.ghosts ? 1 : cell[axis] >= end + grid.ghosts ? -1 : 0;
      const at = slab.placeOf(cell) + turns * grid.cells[axis] * slab.strides[axis];
      for (let i = 0; i < 3; i++) {
        E[i] = slab.values[at + model.layout.E + i];
        B[i] = slab.values[at + model.layout.B + i];
      }
    });
  }
}
