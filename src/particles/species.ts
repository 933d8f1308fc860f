import type { Fluid, Model } from "../physics/model.js";

/** One kind of particles. Batches, sums and kernels know it by its place in their owner's list. */
export interface Species extends Pick<Fluid, "name" | "mass" | "charge" | "k" | "kappa"> {
  /** The fluid that it is loaded from, and that takes its moments. */
  readonly fluid: Fluid;
}

/** A species for each of these fluids. */
export function speciesFor(fluids: Model["fluids"]): Species[] {
  return fluids.map((fluid) => {
    const { name, mass, charge, k, kappa } = fluid;
    return { name, mass, charge, k, kappa, fluid };
  });
}
