// The twin of src/particles/histogram.ts. The host adds `valuesOf`, from the distribution's formulas.

// The last bin of an axis takes its upper end too.
fn binOf(values: array<f32, 1 + BIN_AXES>) -> u32 {
  var bin = 0u;
  var isInside = true;
  for (var axis = 0; axis < BIN_AXES; axis++) {
    let value = values[1 + axis];
    isInside &= (value >= BIN_MIN[axis]) & (value <= BIN_MAX[axis]) & !isNan(value);
    bin += BIN_STRIDE[axis] * min(BINS[axis] - 1, u32((value - BIN_MIN[axis]) * PER_BIN[axis]));
  }
  return select(OUTSIDE, bin, isInside);
}

// Where B vanishes, all of the velocity is across it.
fn addToHistogram(position: vec3f, time: f32, u: vec3f, weight: f32, B: vec3f) {
  let v = u * perLorentzFactor(u);
  let b = select(vec3f(), B * inverseSqrt(dot(B, B)), dot(B, B) > 0);
  let along = dot(v, b);
  let energy = PARTICLE_MASS * kineticEnergy(u);
  let p = PARTICLE_MASS * u;
  let values = valuesOf(array(position.x, position.y, position.z, time, v.x, v.y, v.z, along, length(v - along * b), energy, p.x, p.y, p.z, 1 / perLorentzFactor(u)), vec3i());
  if (values[0] != 0) {
    let bin = binOf(values);
    let units = round(weight * PER_UNIT);
    let high = floor(units * 0x1p-32);
    let low = u32(units - high * 0x1p32);
    let carry = u32(atomicAdd(&histogram[2 * bin], low) > ~low);
    if (u32(high) + carry > 0) {
      atomicAdd(&histogram[2 * bin + 1], u32(high) + carry);
    }
  }
}
