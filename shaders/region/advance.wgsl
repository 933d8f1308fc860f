// The twin of src/region/scheme/advance.ts. The push takes a particle as far as its first leg, and a later kernel its second.

// A substep's move at the velocity v, in parts of a cell. It is under one cell, even for a NaN.
fn moveOf(particle: Particle, v: vec3f) -> vec3i {
  let parts = vec3i(floor(v * MOVE_PER_SPEED + ditherOf(particle.place.w, job.substep)));
  return select(vec3i(), clamp(parts, vec3(1 - PLACES), vec3(PLACES - 1)), IS_AXIS);
}

// `speed` is NaN where u is no longer finite.
struct Advanced { particle: Particle, stays: bool, speed: f32 }

// One that a wall mirrors still counts as a leaver, as it has a second leg.
fn advanceParticle(particle: Particle, cell: vec3i, kick: f32, charge: f32) -> Advanced {
  let start = placeOf(particle);
  let u = pushIn(particle, kick);
  let v = u * perLorentzFactor(u);
  // From the lower face of the cell below.
  let moved = vec3i(particle.place.xyz & PLACE_BITS) + PLACES + moveOf(particle, v);
  let way = moved >> vec3u(23);
  let crosses = way != vec3(1);
  let stays = !any(crosses);
  let end = vec3f(moved - PLACES) * (1.0 / PLACES);
  let meeting = select(0.5 * (start + end), 0.5 * vec3f(way), crosses);
  depositLeg(start, select(meeting, end, stays), charge * particle.weight, select(0.5 * v, v, stays));

  let bounces = meetSide(cell + way - 1) == vec3(BOUNCES);
  let mirrored = (vec3u(moved) & ~PLACE_BITS) | min(PLACE_BITS, PLACES - (vec3u(moved) & PLACE_BITS));
  let place = (particle.place.xyz & LOAD_BITS) | select(vec3u(moved), mirrored, bounces);
  return Advanced(Particle(vec4(place, particle.place.w), select(u, -u, bounces), particle.weight), stays, abs(v.x) + abs(v.y) + abs(v.z));
}

// One that a wall mirrored is back in its own cell. So it is its velocity that tells by which face it came in.
fn depositSecondLeg(particle: Particle, charge: f32) {
  let v = particle.u * perLorentzFactor(particle.u);
  let end = placeOf(particle);
  let meeting = select(end - vec3f(moveOf(particle, v)) * (0.5 / PLACES), vec3f(v < vec3f()), wayOf(particle.place) != vec3i());
  depositLeg(meeting, end, charge * particle.weight, 0.5 * v);
}

fn reportBin(speeds: f32, overflows: bool, bin: u32) {
  let isFinite = (bitcast<u32>(speeds) & 0x7f800000) != 0x7f800000;
  if (!isFinite || overflows) {
    report(select(NOT_FINITE, OVERFLOW, isFinite), bin % CELL_COUNT);
  }
}
