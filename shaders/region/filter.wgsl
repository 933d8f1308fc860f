// The twin of src/region/scheme/filter.ts: one pass along one axis. It takes E or J from one slot, and with a count of
// twice the nodes also B from the next.

const UNFILTERED_DEPTH = 2;

@compute @workgroup_size(WORKGROUP)
fn filterAlong(invocation: Invocation) {
  let n = threadNumber(invocation);
  if (n >= job.count || hasStopped()) {
    return;
  }
  let isB = n >= NODE_COUNT;
  let slot = job.source + u32(isB);
  let index = indexOf(n % NODE_COUNT, NODES);
  let step = along(i32(job.axis));
  let own = vectorAt(addressOf(job.source, n));
  let below = fieldAt(slot, index - step);
  let above = fieldAt(slot, index + step);

  let isBetween = (step == vec3(1)) != vec3(isB);
  // In half cells.
  let position = 2 * dot(index, step) + vec3i(isBetween);
  let rest = 2 * dot(CELLS, step) - position;
  let lower = vec3(dot(LOWER_SIDE, step));
  let upper = vec3(dot(UPPER_SIDE, step));
  let sign = select(-1.0, 1.0, isB);
  let low = select(below, select(sign * above, own, isBetween), (lower == vec3(WALL)) & (position < vec3(2)));
  let high = select(above, select(sign * below, own, isBetween), (upper == vec3(WALL)) & (rest < vec3(2)));
  const NEAR = vec3(2 * UNFILTERED_DEPTH);
  let isLeft = ((lower == vec3(COUPLED)) & (position <= NEAR)) | ((upper == vec3(COUPLED)) & (rest <= NEAR)) | (rest < vec3i());
  setVector(addressOf(job.destination, n), select(0.25 * (low + high) + 0.5 * own, own, isLeft));
}
