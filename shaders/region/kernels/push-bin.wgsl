// A thread a bin, for software adapters. It loads its cell's fields once, and adds to each of its sums once.

@compute @workgroup_size(WORKGROUP)
fn pushBank(invocation: Invocation) {
  let bin = threadNumber(invocation);
  if (bin >= job.bins || hasStopped()) {
    return;
  }
  let cell = indexOf(bin % CELL_COUNT, CELLS);
  loadFelt(cell);
  let kick = KICK[job.species];
  let charge = chargeOf(job.species);
  var walk = walkOf(bin);
  let count = min(walk.count, MOST_IN_A_BIN);
  let first = atomicAdd(&bank.used, count);
  var stayers = 0u;
  var speeds = 0.0;
  var overflows = count < walk.count;
  for (var n = 0u; n < count;) {
    for (let end = min(count, n + TERMS_A_TALLY); n < end; n++) {
      let advanced = advanceParticle(readParticle(nextOf(&walk, n)), cell, kick, charge);
      writeParticle(first + select(count - 1 - (n - stayers), stayers, advanced.stays), advanced.particle);
      stayers += u32(advanced.stays);
      speeds += advanced.speed;
    }
    overflows |= passOnCurrents(cell);
  }
  closeBin(bin, first, stayers, count);
  reportBin(speeds, overflows, bin);
}

@compute @workgroup_size(WORKGROUP)
fn depositArrivals(invocation: Invocation) {
  let bin = threadNumber(invocation);
  if (bin >= job.bins || hasStopped()) {
    return;
  }
  let charge = chargeOf(job.species);
  let count = min(atomicLoad(&bank.bins[bin].arrivals), MOST_IN_A_BIN);
  var link = atomicLoad(&bank.bins[bin].head);
  var overflows = false;
  for (var n = 0u; n < count;) {
    for (let end = min(count, n + TERMS_A_TALLY); n < end; n++) {
      depositSecondLeg(readParticle(link), charge);
      link = linkAt(link);
    }
    overflows |= passOnCurrents(indexOf(bin % CELL_COUNT, CELLS));
  }
  reportBin(0, overflows, bin);
}
