/** What a region takes from the plasma at its start, and keeps for good. */
import type { Model } from "../../physics/model.js";
import type { Mesh } from "./mesh.js";

export interface Scales {
  readonly substeps: number;
  /** Each species' greatest number density, from which the units of exact sums follow. */
  readonly densities: readonly number[];
}

/** The greatest of each fluid's number density in the region, and of ω_p² = c² Σ k²ρ. */
export class Densest {
  readonly densities: number[];
  frequency2 = 0;

  constructor(private readonly model: Model) {
    this.densities = model.fluids.map(() => 0);
  }

  /** `rhoOf` gives a fluid's density at a place. */
  add(rhoOf: (fluid: number) => number): void {
    const { fluids, lightSpeed: c } = this.model;
    let sum = 0;
    for (let s = 0; s < fluids.length; s++) {
      const rho = rhoOf(s);
      this.densities[s] = Math.max(this.densities[s], rho / fluids[s].mass);
      sum += c * c * fluids[s].k ** 2 * rho;
    }
    this.frequency2 = Math.max(this.frequency2, sum);
  }

  /** min(0.95/(c √(Σ 1/h²)), 0.7/ω_p) */
  longestSubstep({ h }: Mesh): number {
    const crossing = this.model.lightSpeed * Math.hypot(...h.map((side) => 1 / side));
    return Math.min(0.95 / crossing, 0.7 / Math.sqrt(this.frequency2));
  }
}
