/** The GEM challenge with particles, against the code VPIC. data/README.md describes its run. */
import { columnsByName, readTable } from "../../../src/formats/table.js";
import type { StoredRun } from "../../../src/node/folder/open-run.js";
import vpicTable from "../data/vpic-gem.csv";
import type { Lab } from "../lab.js";
import { columnOf, type History, historyAt } from "../statistics.js";
import { below, near, type Verdict } from "../verdict.js";
import { energyGain } from "./laws.js";

const ALFVEN_SPEED = 0.1;
/** The time over which a rate is taken: five gyro-times of the ions. */
const SPAN = 50;

export const vpicHistory = (): History => columnsByName(readTable(vpicTable));

/** The `reconnected_flux` of each snapshot, over B0. It is the range of Az along y = 0, since noise moves the X point. */
export async function fluxHistory(run: StoredRun): Promise<History> {
  const fluxes: number[] = [];
  for (const time of run.times) {
    const { values } = (await run.snapshot(time)).cut("Az/B0", { y: 0 });
    fluxes.push(Math.max(...values) - Math.min(...values));
  }
  return new Map(Object.entries({ t: Float64Array.from(run.times), reconnected_flux: Float64Array.from(fluxes) }));
}

export const fluxAt = (history: History, time: number): number => historyAt(history, "reconnected_flux", time);

/** The greatest rate of reconnection, in B0 v_A. */
export function greatestRate(history: History): number {
  const ends = columnOf(history, "t").filter((time) => time >= SPAN);
  return Math.max(...ends.map((time) => fluxAt(history, time) - fluxAt(history, time - SPAN))) / (SPAN * ALFVEN_SPEED);
}

/** The ions' mass in the last row, over that in the first, less 1. */
export function massGain(history: History): number {
  const masses = columnOf(history, "ion_mass");
  return masses[masses.length - 1] / masses[0] - 1;
}

/** For a finished run of either case. The onset moves with the noise, so the flux is compared late. */
export async function againstVpic(name: "gem-kinetic" | "gem-embedded", run: StoredRun): Promise<Verdict[]> {
  const [vpic, flux, history] = [vpicHistory(), await fluxHistory(run), await run.history()];
  return [
    near("greatest rate", greatestRate(vpic), greatestRate(flux), 0.15),
    near("flux at t = 250", fluxAt(vpic, 250), fluxAt(flux, 250), 0.12),
    name === "gem-kinetic"
      ? below("change of the energy", 0, Math.abs(energyGain(history)), 0.003)
      : below("change of the ions' mass", 0, Math.abs(massGain(history)), 0.05),
  ];
}

export async function gemWithParticles(name: "gem-kinetic" | "gem-embedded", lab: Lab): Promise<Verdict[]> {
  return againstVpic(name, await lab.example(name, undefined, { "output.every": 10 }));
}
