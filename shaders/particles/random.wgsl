// The twin of src/particles/random.ts.

fn cellKey(load: u32, cell: u32) -> u32 {
  return mixBits(mixBits(mixBits(SEED) + load) + cell);
}

// In parts of the cell. It is the same for every fluid.
fn placeOfPair(key: u32, pair: u32) -> vec3u {
  var place: vec3u;
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    place[axis] = (mixBits(key + axis) + pair * STRIDES[axis]) >> 9;
  }
  return place;
}

fn pairKey(key: u32, pair: u32, species: u32) -> u32 {
  return mixBits(mixBits(key + 3 + species) + pair);
}

fn chance(key: u32, n: u32) -> f32 {
  return (f32(mixBits(key + n) >> 9) + 0.5) * (1.0 / PLACES);
}

// Three standard normal numbers, by Box and Muller's method.
fn normals(key: u32) -> vec3f {
  let radii = sqrt(max(vec2f(), -2 * log(vec2(chance(key, 0), chance(key, 2)))));
  let angles = 6.283185307179586 * vec2(chance(key, 1), chance(key, 3));
  return radii.xxy * vec3(cosine(angles.x), sine(angles.x), cosine(angles.y));
}
