// Ends a step: if anything is amiss, the steps after it do nothing, the fluids' too.
@compute @workgroup_size(WORKGROUP)
fn watch(invocation: Invocation) {
  if (threadNumber(invocation) == 0 && !hasStopped()) {
    let isAmiss = (sums[OVERFLOW] | sums[NOT_FINITE] | sums[FULL]) != 0;
    if (isAmiss || status[0] != 0xffffffff) {
      status = array(job.step, 1);
    }
  }
}
