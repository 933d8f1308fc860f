// A thread a bin, for the particles that left it: their second legs, and their links into the bins that they came to.

@compute @workgroup_size(WORKGROUP)
fn crossFaces(invocation: Invocation) {
  let bin = threadNumber(invocation);
  if (bin >= job.bins || hasStopped()) {
    return;
  }
  if (bin == 0 && atomicExchange(&bank.used, 0) > job.most) {
    atomicStore(&sums[FULL], 1);
  }
  let number = bin % CELL_COUNT;
  let cell = indexOf(number, CELLS);
  let charge = CHARGE[job.species];
  let first = bank.bins[bin].first;
  let last = first + bank.bins[bin].written;
  var overflows = false;
  for (var at = first + bank.bins[bin].stayers; at < last; at++) {
    let particle = readParticle(at);
    let way = vec3i((particle.place.xyz >> vec3u(23)) & vec3u(3)) - 1;
    let isGone = ((LOWER_SIDE == vec3(COUPLED)) & (cell + way < vec3i())) | ((UPPER_SIDE == vec3(COUPLED)) & (cell + way >= CELLS));
    if (!any(isGone)) {
      // One that a wall mirrored is back in its own cell. So it is its velocity that tells by which face it came in.
      let home = inside(cell + way, CELLS);
      let v = particle.u * perLorentzFactor(particle.u);
      let end = placeOf(particle);
      let meeting = select(end - vec3f(moveAt(v)) * (0.5 / PLACES), vec3f(v < vec3f()), way != vec3i());
      // Without a value, Firefox and Deno would clear it in the first round only.
      var currents = Currents();
      depositLeg(&currents, meeting, end, charge * particle.weight, 0.5 * v);
      overflows |= addCurrents(currents, home);
      let other = bin - number + numberOf(home, CELLS);
      setLink(at, atomicExchange(&bank.bins[other].head, at));
      atomicAdd(&bank.bins[other].arrivals, 1);
    }
  }
  if (overflows) {
    report(OVERFLOW, number);
  }
}
