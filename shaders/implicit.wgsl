// The twin of src/physics/implicit.ts, which has the system:
//
//     Δm_s = τ R[m_s] + τ k_s [ρ_s (E⁰ + β ΔE) + (m_s⁰ + β Δm_s) × B]
//     ΔE   = τ R[E]   − τ c² Σ k_s (m_s⁰ + β Δm_s)
//
// Here the momenta are eliminated by hand, which gives the same solution in O(N) operations.

// Solves x − x × o = v, given that share = 1 / (1 + o·o).
fn rotate(v: vec3f, o: vec3f, share: f32) -> vec3f {
  return (v + cross(v, o) + dot(v, o) * o) * share;
}

// `change` is τ R; the result has Δm and ΔE in their places.
// `u0` is the step's first conserved state; `level` gives the coefficients ρ_s and B.
fn solveImplicit(u0: State, level: State, tau: f32, beta: f32, change: State) -> State {
  let B = level.B;
  let B2 = dot(B, B);
  var result = change;
  var share: array<f32, FLUIDS>;

  // With Δm_s = f_s + rotate(H k_s ρ_s ΔE), what is left is  d ΔE + t ΔE × B + l B (B·ΔE) = r.
  var r = change.E;
  var d = 1.0;
  var t = 0.0;
  var l = 0.0;
  for (var s = 0; s < FLUIDS; s++) {
    let Hk = beta * tau * K[s];
    let rho = level.fluids[s].rho;
    let m0 = u0.fluids[s].u;
    share[s] = 1 / (1 + Hk * Hk * B2);
    let f = rotate(change.fluids[s].u + tau * K[s] * (rho * u0.E + cross(m0, B)), Hk * B, share[s]);
    result.fluids[s].u = f;
    r -= tau * C2 * K[s] * (m0 + beta * f);
    let weight = Hk * Hk * C2 * rho * share[s];
    d += weight;
    t += weight * Hk;
    l += weight * Hk * Hk;
  }

  // Divided through by d, so that no product of two stiff terms leaves the range of f32.
  let perD = 1 / d;
  t *= perD;
  l *= perD;
  let parallel = dot(r, B) * (t * t - l) / (1 + l * B2);
  result.E = (r - t * cross(r, B) + parallel * B) * (perD / (1 + t * t * B2));

  for (var s = 0; s < FLUIDS; s++) {
    let Hk = beta * tau * K[s];
    result.fluids[s].u += rotate(Hk * level.fluids[s].rho * result.E, Hk * B, share[s]);
  }
  return result;
}
