// The twin of src/region/scheme/gather.ts. A kernel loads a cell's values once, and gives them by `feltAt`.

fn feltValue(cell: vec3i, entry: vec4i) -> f32 {
  let found = folded(cell, entry);
  let isB = entry.w >= 3;
  let component = u32(entry.w % 3);
  var value = floatAt(addressOf(FELT_SLOT + u32(isB), found.node) + component);
  if (HAS_BACKGROUND) {
    if (isB) {
      value += floatAt(addressOf(BACKGROUND_SLOT, found.node) + component);
    }
  }
  return select(f32(found.sign) * value, value, isB);
}

// The particle's u after a push in the felt fields.
fn pushIn(particle: Particle, kick: f32) -> vec3f {
  let weights = weightsAt(placeOf(particle));
  var sums = array<f32, 6>();
  for (var n = 0; n < FELT_VALUES; n++) {
    const AT = STENCIL[n];
    sums[AT.w] += weights[2][AT.z] * weights[1][AT.y] * weights[0][AT.x] * feltAt(n);
  }
  return push(particle.u, vec3(sums[0], sums[1], sums[2]), vec3(sums[3], sums[4], sums[5]), kick);
}
