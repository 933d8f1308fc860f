// Adds E and B to their mean over the step, for tracers. A thread takes one vector.

@compute @workgroup_size(WORKGROUP)
fn addToMean(invocation: Invocation) {
  let n = threadNumber(invocation);
  if (n < 2 * NODE_COUNT && !hasStopped()) {
    let at = addressOf(MEAN_SLOT, n);
    setVector(at, select(vec3f(), vectorAt(at), job.keeps != 0) + job.weight * vectorAt(addressOf(E_SLOT, n)));
  }
}
