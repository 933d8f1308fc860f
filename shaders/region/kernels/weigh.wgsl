// Looks over the fluid cells that the skin is loaded from, with a thread for each at the step's start and at its end.
// It raises the bound on a particle's charge, so no inflow can overflow the currents. All processes find the same.

@compute @workgroup_size(WORKGROUP)
fn weighSkin(invocation: Invocation) {
  let n = threadNumber(invocation);
  if (n >= 2 * job.count || hasStopped()) {
    return;
  }
  for (var s = 0; s < SPECIES; s++) {
    let at = (n % 2) * WINDOW_END_AT + WINDOW_STRIDE * listed(n / 2) + FLUID_VARIABLE[s];
    let heaviest = window[at] * MOST_CHARGE_PER_DENSITY[s];
    if (heaviest > floatAt(0)) {
      atomicMax(&sums[HEAVIEST], bitcast<u32>(heaviest));
    }
    if (length(vec3(window[at + 1], window[at + 2], window[at + 3])) > MOST_FLOW * LIGHT_SPEED) {
      atomicStore(&sums[WAS_HELD], 1);
    }
  }
}
