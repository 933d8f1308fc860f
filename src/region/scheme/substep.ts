/** A region's share of a step of the run, as its phases. Both back ends follow this list. */
import { LOADS } from "../../particles/particle.js";
import type { Phase, Work } from "../../step.js";
import { isCoupled, type Region } from "./settings.js";

export interface Substep {
  /** The whole steps before its own, and the substeps before it since t = 0. */
  readonly step: number;
  readonly number: number;
  /** How far its middle is through the step. */
  readonly progress: number;
}

/** The number of the load that fills the skin in a substep. The region's first is 0. */
export function loadOf({ number }: Substep): number {
  return 1 + (number % (LOADS - 1));
}

/** By the trapezoidal rule, the weight in a step's mean of the fields at its start, or after a substep. */
export function meanWeight(substeps: number, after?: Substep): number {
  return (after && (after.number + 1) % substeps !== 0 ? 1 : 0.5) / substeps;
}

type Name = "read fluids" | "skin" | "felt fields" | "push" | "fields" | "pull" | "clean" | "moments" | "hand over";
/** With other processes: each has some of the fluid cells and of the particles, and all have the whole fields. */
type SharingName = "share fluids" | "share currents" | "share moments";

/** With tracers: they read the fluids' state at the step's middle, so the region puts the mean of its fields there, filtered as its particles feel them. */
type TracingName = "first fields" | "mean fields" | "show fields";
type OptionalName = SharingName | TracingName;

export type RegionWork = Record<Name, Work<Substep>> & Partial<Record<OptionalName, Work<Substep>>>;

export function regionPhases(region: Region, substeps: number, work: RegionWork): Phase[] {
  const phases = (names: readonly (Name | OptionalName)[], n: number): Phase[] =>
    names.flatMap((name) => {
      const own = work[name];
      const run: Phase["run"] = ({ step }) =>
        own?.run({ step, number: step * substeps + n, progress: (n + 0.5) / substeps });
      return own ? { name, run, waits: own.waits } : [];
    });
  const eachSubstep = (names: readonly (Name | OptionalName)[]): Phase[] =>
    Array.from({ length: substeps }, (_, n) => phases(names, n)).flat();
  const advance = ["felt fields", "push", "share currents", "fields"] as const;
  if (!isCoupled(region))
    return [
      ...phases(["first fields"], 0),
      ...eachSubstep([...advance, "clean", "mean fields"]),
      ...phases(["show fields"], 0),
    ];
  return [
    ...phases(["read fluids", "share fluids", "first fields"], 0),
    ...eachSubstep(["skin", ...advance, "pull", "clean", "mean fields"]),
    ...phases(["moments", "share moments", "hand over", "show fields"], substeps - 1),
  ];
}
