import type { ClosureName } from "./closures/index.js";
import type { Layout } from "./layout.js";

/** The adiabatic index of a fluid that gives none. */
export const GAMMA = 5 / 3;

export const LIMITERS = ["mc", "koren", "minmod", "none", "mp5"] as const;
export const DISSIPATIONS = ["debye", "magnetosonic"] as const;
export const PREDICTORS = ["full", "central"] as const;
export const EXPLICIT_LEVELS = ["updated", "centered"] as const;

/** Where a source's values start among those of the case's source formulas; undefined where there is no such source. */
export type Slot = number | undefined;

export interface FluidSources {
  readonly acceleration: Slot;
  readonly heating: Slot;
  readonly lossRate: Slot;
  /** The rate, the three components of the velocity, and the temperature. */
  readonly creation: Slot;
}

/** Two fluids, by their numbers, and the slot of the frequency at which the first collides with the second. */
export interface Collision {
  readonly a: number;
  readonly b: number;
  readonly frequency: number;
}

export interface Hold {
  /** A firm hold replaces its variables after each stage. Any other hold draws them in at the end of a step. */
  readonly isFirm: boolean;
  /** For each variable, whether it is held. */
  readonly variables: readonly boolean[];
}

export const SURFACES = ["absorbing", "reflecting", "fixed"] as const;
export type Surface = (typeof SURFACES)[number];

export interface Body {
  readonly surface: Surface;
  readonly isPerfect: boolean;
}

export interface Fluid {
  readonly name: string;
  readonly mass: number;
  readonly charge: number;
  /** k = charge / mass. */
  readonly k: number;
  readonly closure: ClosureName;
  /** Whether its energy is advanced in place of its pressure. */
  readonly energyEquation: boolean;
  /** Whether it also takes, as heat, the energy that the scheme dissipates elsewhere. */
  readonly takesRest: boolean;
  /** γ. Only an isotropic fluid has another than 5/3. */
  readonly gamma: number;
  /** Infinity where the pressure does not relax, and NaN where a local formula gives the time. */
  readonly relaxationTime: number;
  /** Whether its anisotropy is kept within the firehose and mirror thresholds. */
  readonly isBounded: boolean;
  /** 0 where there is none. */
  readonly densityFloor: number;
  readonly pressureFloor: number;
  /** The most that its flow and thermal speeds may be; 0 where there is no limit. */
  readonly speedLimit: number;
  /** The index of the kappa distribution that particles draw from it; none for a Maxwellian. */
  readonly kappa?: number;
  /** Whether it has a heat flux. */
  readonly conducts: boolean;
  readonly sources: FluidSources;
  /** Its variables in a state are `start` up to `end`. */
  readonly start: number;
  readonly end: number;
}

export interface Scheme {
  readonly limiter: (typeof LIMITERS)[number];
  readonly limiterBeta: number;
  readonly predictor: (typeof PREDICTORS)[number];
  readonly dissipation: (typeof DISSIPATIONS)[number];
  /** For each variable, whether it is diffused at the speed of light. */
  readonly lightDiffused: readonly boolean[];
  readonly implicitBeta: number | "auto";
  readonly explicitLevel: (typeof EXPLICIT_LEVELS)[number];
  /** The default for the fluids; each has its own. */
  readonly energyEquation: boolean;
}

export interface Cleaning {
  readonly bSpeed: number;
  readonly eSpeed: number;
  readonly bDecay: number;
  readonly eDecay: number;
}

/** All that the physics of one cell or one face depends on. Units have μ0 = 1, so ε0 = 1/c². */
export interface Model {
  readonly lightSpeed: number;
  readonly fluids: readonly Fluid[];
  readonly scheme: Scheme;
  readonly cleaning: Cleaning;
  readonly layout: Layout;
  readonly collisions: readonly Collision[];
  /** The current that is imposed from outside. */
  readonly current: Slot;
  readonly holds: readonly Hold[];
  readonly bodies: readonly Body[];
}

/** Whether another fluid has this one's sign of charge, so that the two can move with no net charge. */
export function sharesSign(model: Model, fluid: Fluid): boolean {
  return model.fluids.some((other) => other !== fluid && other.k > 0 === fluid.k > 0);
}

/** The thermal energy over the pressure: 1/(γ − 1). An isothermal fluid has none. */
export function heatCapacity(gamma: number): number {
  return gamma === GAMMA ? 1.5 : gamma > 1 ? 1 / (gamma - 1) : 0;
}

/** The speed limit counts as a floor. */
export function hasFloor({ densityFloor, pressureFloor, speedLimit }: Fluid): boolean {
  return densityFloor > 0 || pressureFloor > 0 || speedLimit > 0;
}

/** Whether a hold has any of a fluid's variables. */
export function holdsFluid({ variables }: Hold, { start, end }: Fluid): boolean {
  return variables.slice(start, end).includes(true);
}

/** Whether any cells may be other than free plasma: those of a body, or of a firm hold. */
export function hasHeldCells({ holds, bodies }: Model): boolean {
  return bodies.length > 0 || holds.some(({ isFirm }) => isFirm);
}
