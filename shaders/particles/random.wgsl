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

// Three standard normal numbers, by Box and Muller's method.
fn normals(key: u32, pair: u32, species: u32) -> vec3f {
  let own = mixBits(mixBits(key + 3 + species) + pair);
  let drawn = (vec4f(vec4(mixBits(own), mixBits(own + 1), mixBits(own + 2), mixBits(own + 3)) >> vec4u(9)) + 0.5) * (1.0 / PLACES);
  let radii = sqrt(max(vec2f(), -2 * log(drawn.xz)));
  let angles = 6.283185307179586 * drawn.yw;
  return radii.xxy * vec3(cosine(angles.x), sine(angles.x), cosine(angles.y));
}
