// Copies a bank's particles to the same places in its other store, which is free between steps, with each u pushed on by
// half a substep. Outputs read those.

@compute @workgroup_size(WORKGROUP)
fn lookAhead(invocation: Invocation) {
  let bin = threadNumber(invocation);
  if (bin >= job.bins) {
    return;
  }
  loadFelt(indexOf(bin % CELL_COUNT, CELLS));
  var walk = walkOf(bin);
  for (var n = 0u; n < walk.count; n++) {
    let at = nextOf(&walk, n);
    let particle = readParticle(at);
    writeParticle(at, Particle(particle.place, pushIn(particle, 0.5 * KICK[job.species]), particle.weight));
  }
}
