import type { Fluid, Model } from "../model.js";
import type { Bulk } from "../speeds.js";
import type { State, Vector } from "../variables.js";

/**
 * All that depends on how a fluid's pressure is modelled. Its twin is the file of the same name in shaders/closures.
 * `s` is the index of the fluid's first variable in a state, and `B` the whole magnetic field.
 */
export interface Closure {
  /** The fluid's pressure variables, which follow ρ and u. The lists below are of offsets from ρ. */
  readonly variables: readonly string[];
  /** Those whose mean is the average pressure p. With the energy equation, they carry the energy. */
  readonly trace: readonly number[];
  /** Those that equal p where the pressure is isotropic, and must stay positive. The rest are then 0. */
  readonly diagonal: readonly number[];
  /** Those that are not advanced, and only copy p. */
  readonly copies: readonly number[];
  /** The keys of a fluid's table that no other closure takes. */
  readonly ownKeys: readonly string[];
  /** Those that change sign in a mirror across an axis. */
  mirrored(axis: number): readonly number[];

  /** As formulas: its variables, for a pressure that is symmetric about B. */
  fromGyrotropic(p: string, ppar: string): string[];
  /** A key that gives its variables as they are; a formula of them that is not 0 where they are valid; and what that takes. */
  readonly explicit?: { readonly key: string; isValid(variables: string[]): string; readonly demand: string };
  /** As formulas: whichever of p, ppar and pxx to pzz are not its variables. `own` gives the full name of one that is. */
  derived(own: (variable: string) => string): [variable: string, formula: string][];

  /** Sets its variables from the six components of a pressure tensor, of which it keeps what it has room for. */
  fromTensor(P: ArrayLike<number>, B: Vector, w: State, s: number): void;
  /** T = P·n, the stress on a face whose normal n is along `axis`. */
  stress(w: State, s: number, B: Vector, axis: number, T: Vector): void;
  /** Π: ρ times the square of the fluid's sound speed along an axis. */
  stiffness(fluid: Fluid, w: State, B: Vector, axis: number): number;
  /** The fastest magnetosonic signal of a plasma in which no fluid has a richer closure. */
  magnetosonicSpeed(model: Model, w: State, bulk: Bulk, axis: number): number;
  /** Adds one axis's share of the pressure's sources to `rate`. `gradient` is ∂W/∂x along that axis. */
  addPressureSources(fluid: Fluid, w: State, B: Vector, gradient: State, axis: number, rate: State): void;
  /** Solves the pressure's stiff turning about B. `change` comes in as τ R, and leaves as the change from `w0`. */
  gyrate?(fluid: Fluid, w0: State, B: Vector, tau: number, beta: number, change: State): void;

  /** Makes the pressure a physical one, at constant p. Returns whether it had to. */
  clip?(w: State, s: number): boolean;
  /** Keeps the anisotropy within its thresholds, for r = B² / Σ p. */
  bound?(w: State, s: number, r: number): void;
  /** Whether p is positive, and any pressure that is no part of it. If not, the run ends. */
  isVital(w: State, s: number): boolean;
}
