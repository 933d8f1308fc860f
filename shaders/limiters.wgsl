// The twin of src/physics/limiters.ts.

// The limited difference `up`. For `down`, swap the two differences.
fn limitedDifference(lo: vec4f, hi: vec4f) -> vec4f {
  if (LIMITER == NONE) {
    return 0.5 * (lo + hi);
  }
  if (LIMITER == MINMOD) {
    return clamp(lo, min(hi, vec4f()), max(hi, vec4f()));
  }
  // The bounds are 0 and β times the smaller difference; both are 0 where the differences disagree in sign.
  let unlimited = select(0.5 * (lo + hi), (lo + 2 * hi) * (1.0 / 3.0), LIMITER == KOREN);
  return clamp(unlimited, min(LIMITER_BETA * max(lo, hi), vec4f()), max(LIMITER_BETA * min(lo, hi), vec4f()));
}

// A cell's values on its two faces along an axis.
struct Edges { lower: Packed, upper: Packed }

fn reconstruct(below: Packed, here: Packed, above: Packed) -> Edges {
  var edges: Edges;
  for (var q = 0; q < QUADS; q++) {
    let lo = here[q] - below[q];
    let hi = above[q] - here[q];
    let up = limitedDifference(lo, hi);
    let down = select(up, limitedDifference(hi, lo), LIMITER == KOREN);
    edges.lower[q] = here[q] - 0.5 * down;
    edges.upper[q] = here[q] + 0.5 * up;
  }
  return edges;
}
