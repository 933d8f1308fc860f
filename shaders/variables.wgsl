// The twin of src/physics/variables.ts. The host puts the case's constants, `pack` and `unpack` before this file.

const GAMMA = 5.0 / 3.0;
const C2 = LIGHT_SPEED * LIGHT_SPEED;
const VANISHING_FIELD = 1e-30;

// Conserved states, fluxes and rates hold momentum in `u`, and may hold energy in `p`.
struct Fluid { rho: f32, u: vec3f, p: f32, ppar: f32 }
struct State { fluids: array<Fluid, FLUIDS>, B: vec3f, E: vec3f, psi: f32, phi: f32 }

// A state four variables at a time: as it is stored, and for what treats all variables alike.
alias Packed = array<vec4f, QUADS>;

fn along(axis: i32) -> vec3i {
  return vec3i(vec3(0, 1, 2) == vec3(axis));
}

fn normal(axis: i32) -> vec3f {
  return vec3f(along(axis));
}

// p⊥ = (3p − p∥)/2, in a form that gives exactly p where p∥ = p.
fn perpendicularPressure(p: f32, ppar: f32) -> f32 {
  return p + 0.5 * (p - ppar);
}

// The row bb·n of bb = B B / B², or of I/3 where the field vanishes.
fn bb(B: vec3f, axis: i32) -> vec3f {
  let B2 = dot(B, B);
  return select(normal(axis) / 3, B * (B[axis] / B2), B2 > VANISHING_FIELD);
}

// U(W): m = ρu in place of u and, with the energy equation, e = p/(γ−1) + ρu²/2 in place of p.
fn conserved(w: State) -> State {
  var u = w;
  for (var s = 0; s < FLUIDS; s++) {
    let fluid = w.fluids[s];
    let m = fluid.rho * fluid.u;
    u.fluids[s].u = m;
    if (ENERGY_EQUATION) {
      u.fluids[s].p = fluid.p * (1 / (GAMMA - 1)) + 0.5 * dot(m, fluid.u);
    }
  }
  return u;
}

// W(U⁰ + change), as a change of W⁰. In f32 the way through U would let a steady state drift, and would lose a
// low pressure in the kinetic energy.
fn primitive(w0: State, change: State) -> State {
  var w = State(w0.fluids, w0.B + change.B, w0.E + change.E, w0.psi + change.psi, w0.phi + change.phi);
  for (var s = 0; s < FLUIDS; s++) {
    let old = w0.fluids[s];
    let d = change.fluids[s];
    let rho = old.rho + d.rho;
    let du = (d.u - d.rho * old.u) * (1 / rho);
    let u = old.u + du;
    var p = old.p + d.p;
    if (ENERGY_EQUATION) {
      p = old.p + (GAMMA - 1) * (d.p - 0.5 * (dot(d.u, u) + old.rho * dot(old.u, du)));
    }
    w.fluids[s] = Fluid(rho, u, p, select(p, old.ppar + d.ppar, ANISOTROPIC[s]));
  }
  return w;
}

// By the exponent's bits: a comparison does not find a NaN, and min and max swallow one.
fn isFinite(values: vec4f) -> vec4<bool> {
  const EXPONENT = vec4u(0x7f800000);
  return (bitcast<vec4u>(values) & EXPONENT) != EXPONENT;
}

// Whether all is finite, and each ρ, p and p∥ positive.
fn isHealthy(w: State) -> bool {
  var healthy = true;
  let packed = pack(w);
  for (var q = 0; q < QUADS; q++) {
    healthy &= all(isFinite(packed[q]));
  }
  for (var s = 0; s < FLUIDS; s++) {
    healthy &= all(vec3(w.fluids[s].rho, w.fluids[s].p, w.fluids[s].ppar) > vec3f());
  }
  return healthy;
}
