// The twin of src/particles/load.ts.

const MOST_FLOW = 0.95;
const LEAST_PIVOT = 1e-6;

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

// One of a pair, with its u in xyz and its weight over the mean in w. `s` has that one's sign.
fn boosted(U: vec3f, s: vec3f) -> vec4f {
  let ofFlow = inverseSqrt(1 - dot(U, U) * (1 / C2));
  let eta = ofFlow * dot(s, s) * (0.5 / C2);
  let gamma = eta + sqrt(1 + eta * eta);
  let own = sqrt(ofFlow * gamma) * s;
  let a = dot(own, U) * (1 / C2);
  return vec4(own + ofFlow * U * (gamma + ofFlow * a / (ofFlow + 1)), 1 + a / gamma);
}
