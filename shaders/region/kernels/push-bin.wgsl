// A thread a bin, for software adapters. It loads its cell's fields once, and keeps its currents in registers.

@compute @workgroup_size(WORKGROUP)
fn pushBank(invocation: Invocation) {
  let bin = threadNumber(invocation);
  if (bin >= job.bins || hasStopped()) {
    return;
  }
  let cell = indexOf(bin % CELL_COUNT, CELLS);
  let felt = feltIn(cell);
  let kick = KICK[job.species];
  let charge = CHARGE[job.species];
  var walk = walkOf(bin);
  let count = min(walk.count, MOST_IN_A_BIN);
  let first = atomicAdd(&bank.used, count);
  var stayers = 0u;
  var tally: Tally;
  for (var n = 0u; n < count; n++) {
    let advanced = advanceParticle(readParticle(nextOf(&walk, n)), felt, kick, charge, &tally);
    writeParticle(first + select(count - 1 - (n - stayers), stayers, advanced.stays), mirrored(advanced.particle, cell));
    stayers += u32(advanced.stays);
  }
  bank.bins[bin].first = first;
  bank.bins[bin].stayers = stayers;
  bank.bins[bin].written = count;
  atomicStore(&bank.bins[bin].arrivals, 0);
  let overflows = addCurrents(tally.currents, cell) | (count < walk.count);
  reportTally(abs(charge) * tally.load, MOST_SUM, overflows, bin % CELL_COUNT);
}
