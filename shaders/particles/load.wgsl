// The twin of src/particles/load.ts.

const LEAST_PIVOT = 1e-6;

// `kappa` is 0 where there is none.
fn thermalDraw(key: u32, theta: f32, kappa: f32) -> vec3f {
  let g = normals(key);
  if (HAS_KAPPA) {
    if (kappa > 0) {
      return g * sqrt(kappaFactor(key, kappa));
    }
  }
  if (theta >= LEAST_HOT) {
    return g * sqrt(juttnerSquare(key, theta) / max(dot(g, g), 1e-30));
  }
  return g;
}

fn perRoot(pivot: f32, least: f32) -> f32 {
  return select(0, inverseSqrt(pivot), pivot > least);
}

// s = L g, where L Lᵀ is the matrix with this diagonal, and with (xy, xz, yz) off it.
fn thermalSpread(diagonal: vec3f, off: vec3f, g: vec3f) -> vec3f {
  let least = LEAST_PIVOT * (diagonal.x + diagonal.y + diagonal.z);
  let first = vec3(diagonal.x, off.xy) * perRoot(diagonal.x, least);
  let yy = diagonal.y - first.y * first.y;
  let second = vec2(yy, off.z - first.y * first.z) * perRoot(yy, least);
  let zz = diagonal.z - first.z * first.z - second.y * second.y;
  return first * g.x + vec3(0, second) * g.y + vec3(0, 0, zz * perRoot(zz, least) * g.z);
}

// Both particles, each with its u in xyz and its weight over the mean in w. `diagonal` and `off` are those of P/ρ.
fn loadPair(U: vec3f, diagonal: vec3f, off: vec3f, kappa: f32, key: u32) -> array<vec4f, 2> {
  let ofFlow = inverseSqrt(1 - dot(U, U) * (1 / C2));
  let s = thermalSpread(diagonal, off, thermalDraw(key, ofFlow * (diagonal.x + diagonal.y + diagonal.z) * (1 / (3 * C2)), kappa));
  let eta = ofFlow * dot(s, s) * (0.5 / C2);
  let gamma = eta + sqrt(1 + eta * eta);
  var pair: array<vec4f, 2>;
  for (var n = 0; n < 2; n++) {
    let own = (1 - 2 * n) * sqrt(ofFlow * gamma) * s;
    let a = dot(own, U) * (1 / C2);
    pair[n] = vec4(own + ofFlow * U * (gamma + ofFlow * a / (ofFlow + 1)), 1 + a / gamma);
  }
  return pair;
}
