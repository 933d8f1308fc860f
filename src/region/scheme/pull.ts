/**
 * Outside the core, a region's fields are drawn toward the fluids'. Nothing else ties its B to the particles that the
 * skin is given, and a plasma at rest would grow holes at the sides.
 */
import type { Mesh, Siting } from "./mesh.js";

/** The share of the way that a value on a side goes in a substep: 12 c δ/(D² h), with D the depth of the core. */
export function pullOnSide({ h }: Mesh, coreDepth: number, c: number, delta: number): number {
  return (12 * c * delta) / (coreDepth * coreDepth * Math.min(...h));
}

/**
 * The same at a depth. The outermost cell lacks the current of the particles that would come in during a substep, so its
 * normal E is false. The cubic shape would carry that past the skin, and build up flux. So there E is the fluids' outright.
 */
export function pullAt({ shape }: Mesh, siting: Siting, depth: number, coreDepth: number, onSide: number): number {
  return shape === "cubic" && siting === "E" && depth < 1 ? 1 : onSide * Math.max(0, 1 - depth / coreDepth) ** 2;
}
