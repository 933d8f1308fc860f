// A thread a bin: links the particles that left it into the bins that they came to.

@compute @workgroup_size(WORKGROUP)
fn linkLeavers(invocation: Invocation) {
  let bin = threadNumber(invocation);
  if (bin >= job.bins || hasStopped()) {
    return;
  }
  if (bin == 0 && atomicExchange(&bank.used, 0) > job.most) {
    atomicStore(&sums[FULL], 1);
  }
  let number = bin % CELL_COUNT;
  let cell = indexOf(number, CELLS);
  let first = bank.bins[bin].first;
  let last = first + bank.bins[bin].written;
  for (var at = first + bank.bins[bin].stayers; at < last; at++) {
    let next = cell + wayOf(readQuad(2 * at));
    if (all(meetSide(next) != vec3(LEAVES))) {
      let other = bin - number + numberOf(inside(next, CELLS), CELLS);
      setLink(at, atomicExchange(&bank.bins[other].head, at));
      atomicAdd(&bank.bins[other].arrivals, 1);
    }
  }
}
