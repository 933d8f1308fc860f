/** Which shape of the particles' push to run on a card: a remembered one, or the quicker in a trial. */
import { type Case, parseCase } from "../case/case.js";
import { type KernelName, kernelNamed } from "../gpu/fluids/kernels.js";
import { type KernelRequest, memoryKey, quickerShape, TRIAL_SECONDS, WORTH_A_TRIAL } from "../gpu/fluids/tuning.js";
import { describeAdapter } from "../gpu/run/device.js";
import { loadedCount, type ShapeName } from "../region/scheme/settings.js";
import type { Simulation } from "../run/simulation.js";
import { timeSteps } from "../timing.js";

/** Particle-steps a second on a slow card. It only spares short runs the timing. */
const SLOW = 5e7;
const TRIAL_PARTICLES = 1 << 20;

/** A warm plasma that fills a periodic box with `count` particles of each of two fluids, or fewer. */
export function warmPlasma(dimensions: number, inACell: number, count: number, shape: ShapeName = "linear"): Case {
  const side = Math.max(2, Math.floor((count / inACell) ** (1 / dimensions) + 1e-9));
  const axes = (value: number): number[] => Array<number>(dimensions).fill(value);
  const fluid = { number_density: 1, temperature: 0.002 };
  return parseCase("", {
    grid: { cells: axes(side), lower: axes(0), upper: axes(side / 5), boundary: "periodic" },
    fields: { light_speed: 1, B: [0.1, 0, 0] },
    fluids: { ion: { mass: 1, charge: 1, ...fluid }, electron: { mass: 0.04, charge: -1, ...fluid } },
    kinetic: { particles_per_cell: inACell, shape },
    time: { end: 1e4 },
  });
}

/**
 * The fluids' kernel whose push is the quicker: `tile` has a team of threads a bin, and `direct` one thread. None where
 * the guess will do. A software adapter runs a team's threads one after another, so there it is no question.
 */
export async function kernelForParticles(
  device: GPUDevice,
  setup: Case,
  { kernel = "auto", kernelMemory: memory, onNote }: KernelRequest,
  simulate: (setup: Case, kernel: KernelName) => Promise<Simulation>,
): Promise<KernelName | undefined> {
  const { region, end, timeStep } = setup;
  const { name, software } = describeAdapter(device.adapterInfo);
  if (!region || !memory || software || kernel !== "auto") return undefined;
  const { cells } = region.grid;
  const inACell = Math.min(1024, 2 ** Math.round(Math.log2(region.particlesPerCell)));
  // "auto" is not settled yet, and it is the cubic shape that a wrong choice would cost most.
  const shape = region.shape === "linear" ? "linear" : "cubic";
  const key = memoryKey(device, `${shape} particles`, `${cells.length}-D`, `${inACell} a cell`);
  const remembered = kernelNamed(memory.get(key));
  const particleSteps = (loadedCount(setup) * end) / timeStep;
  if (remembered || particleSteps / SLOW < WORTH_A_TRIAL.seconds) return remembered;

  onNote?.(`Timing the particles' kernels on ${name}, once for this kind of case.`);
  const trial = warmPlasma(cells.length, inACell, TRIAL_PARTICLES, shape);
  const quicker = await quickerShape(async (choice) => {
    using simulation = await simulate(trial, choice.kernel);
    return { choice, rate: Math.max(...(await timeSteps(simulation.stepper, TRIAL_SECONDS, 3))) };
  }, onNote);
  if (quicker) memory.set(key, quicker);
  return quicker;
}
