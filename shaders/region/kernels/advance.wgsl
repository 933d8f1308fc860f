// What the two shapes of the push kernel share: a particle's substep, as far as its first leg.

// What a thread sums over its particles. `load` bounds the size of its currents, and is NaN after any NaN.
struct Tally { currents: Currents, load: f32 }

struct Advanced { particle: Particle, stays: bool }

fn advanceParticle(particle: Particle, felt: Felt, kick: f32, charge: f32, tally: ptr<function, Tally>) -> Advanced {
  let start = placeOf(particle);
  var u = push(particle.u, gatherE(felt, start), gatherB(felt, start), kick);
  let v = u * perLorentzFactor(u);
  // From the lower face of the cell below.
  let moved = vec3i(particle.place.xyz & PLACE_BITS) + PLACES + moveAt(v);
  let way = moved >> vec3u(23);
  let crosses = way != vec3(1);
  let stays = !any(crosses);
  let end = vec3f(moved - PLACES) * (1.0 / PLACES);
  let meeting = select(0.5 * (start + end), 0.5 * vec3f(way), crosses);
  var currents = (*tally).currents;
  depositLeg(&currents, start, select(meeting, end, stays), charge * particle.weight, select(0.5 * v, v, stays));
  *tally = Tally(currents, (*tally).load + particle.weight * (abs(v.x) + abs(v.y) + abs(v.z)));
  return Advanced(Particle(vec4((particle.place.xyz & LOAD_BITS) | vec3u(moved), particle.place.w), u, particle.weight), stays);
}

// Mirrors a particle that has gone into a wall of its cell. It still counts as a leaver, as it has a second leg.
fn mirrored(particle: Particle, cell: vec3i) -> Particle {
  let way = (particle.place.xyz >> vec3u(23)) & vec3u(3);
  let hits = ((LOWER_SIDE == vec3(WALL)) & (cell == vec3i()) & (way == vec3u(0))) | ((UPPER_SIDE == vec3(WALL)) & (cell == CELLS - 1) & (way == vec3u(2)));
  let place = (particle.place.xyz & ~PLACE_BITS) | min(PLACE_BITS, PLACES - (particle.place.xyz & PLACE_BITS));
  return Particle(vec4(select(particle.place.xyz, place, hits), particle.place.w), select(particle.u, -particle.u, hits), particle.weight);
}

// `most` is this thread's share of what a sum holds.
fn reportTally(load: f32, most: f32, overflows: bool, cell: u32) {
  let isFinite = (bitcast<u32>(load) & 0x7f800000) != 0x7f800000;
  if (!isFinite || overflows || load > most) {
    report(select(NOT_FINITE, OVERFLOW, isFinite), cell);
  }
}
