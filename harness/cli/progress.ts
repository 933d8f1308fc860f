import { cellCount } from "../../src/grid/grid.js";
import { lastStep } from "../../src/run/schedule.js";
import type { Simulation } from "../../src/run/simulation.js";
import { brief, duration } from "../../src/words.js";

const LEAST_TIMING_MS = 250;

/** A run's time, speed and time left. The clock starts after the first batch, which also compiles the shaders. */
export class ProgressMeter {
  private first?: { step: number; ms: number };

  /** Call it after each batch. It gives no line until the speed is known. */
  line({ setup, step, time }: Simulation, ms = performance.now()): string | undefined {
    this.first ??= { step, ms };
    if (ms - this.first.ms < LEAST_TIMING_MS) return undefined;
    const stepsPerSecond = (1000 * (step - this.first.step)) / (ms - this.first.ms);
    const speed = brief((stepsPerSecond * cellCount(setup.grid)) / 1e6, 3);
    const left = duration((lastStep(setup) - step) / stepsPerSecond);
    const share = Math.floor((100 * time) / setup.end);
    return `t = ${brief(time)} of ${brief(setup.end)} (${share}%), ${speed} M cell-steps/s, ${left} left`;
  }
}
