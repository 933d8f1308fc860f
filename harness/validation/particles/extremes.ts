/** Particles that are few, fast or hot. */
import { sum } from "d3-array";
import filamentationCase from "../cases/filamentation.toml";
import hotTailCase from "../cases/hot-tail.toml";
import weakBeamCase from "../cases/weak-beam.toml";
import { parseCase } from "../../../src/case/case.js";
import type { Lab } from "../lab.js";
import { columnOf, growthRate } from "../statistics.js";
import { complex } from "../theory/complex.js";
import { filamentationRate, juttnerTail } from "../theory/particles.js";
import { electrostaticMode } from "../theory/vlasov.js";
import { near, type Verdict } from "../verdict.js";

export async function weakBeam(lab: Lab, overrides: Record<string, unknown> = {}): Promise<Verdict[]> {
  const history = await (
    await lab.run("weak-beam", parseCase(weakBeamCase, { "output.history_every": 5, ...overrides }))
  ).history();
  const sine = columnOf(history, "sine");
  const wave = Float64Array.from(columnOf(history, "cosine"), (cosine, row) => Math.hypot(cosine, sine[row]));
  // Along its motion, a particle of the beam has γ³ times its mass.
  const streams = [
    { share: 1, drift: -2e-5, thermalSpeed: 1e-4 },
    { share: 1e-4, drift: 0, thermalSpeed: 1e-4 },
    { share: 1e-4 * (1 - 0.2 ** 2) ** 1.5, drift: 0.2, thermalSpeed: 1e-4 },
  ];
  const rate = electrostaticMode(streams, 5, complex(0.98, 0.03)).im;
  return [near("growth rate", rate, growthRate(new Map(history).set("wave", wave), "wave", 90), 0.05)];
}

export async function filamentation(lab: Lab): Promise<Verdict[]> {
  const history = await (
    await lab.run("filamentation", parseCase(filamentationCase, { "output.history_every": 0.5 }))
  ).history();
  const energies = columnOf(history, "total_energy");
  return [
    near("growth rate", filamentationRate(10, 2), growthRate(history, "wave", 22), 0.02),
    near("energy at the start, over the rest energy", 9, energies[0] / Math.PI, 1e-5),
    near("energy at the end, over that at the start", 1, energies[energies.length - 1] / energies[0], 1e-4),
  ];
}

/** The bounds are over three times the noise of half a million pairs. */
export async function hotTail(lab: Lab): Promise<Verdict[]> {
  const found = await (await lab.run("hot-tail", parseCase(hotTailCase))).distributionsAt(0);
  const weightFrom = (bin: number): number => sum(found, ({ values }) => sum(values.subarray(bin)));
  return [
    near("share of the weight above 4 T", juttnerTail(0.1, 4), weightFrom(1) / weightFrom(0), 0.02),
    near("share of the weight above 8 T", juttnerTail(0.1, 8), weightFrom(2) / weightFrom(0), 0.1),
  ];
}
