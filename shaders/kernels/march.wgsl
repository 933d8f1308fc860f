// A thread marches over MARCH cells along the last axis, and carries its last face with it.

@compute @workgroup_size(WORKGROUP)
fn main(invocation: Invocation) {
  let start = offsetOf(threadNumber(invocation), CELLS) * (1 + (MARCH - 1) * along(LAST_AXIS));
  let count = min(MARCH, job.size[LAST_AXIS] - start[LAST_AXIS]);
  if (count <= 0 || hasStopped()) {
    return;
  }
  let first = job.first + start;
  var w = neighbour(first, LAST_AXIS, -1);
  var above = load(source, first);
  var upperEdge = reconstruct(neighbour(first, LAST_AXIS, -2), w, above).upper;
  var lower: Face;
  var findings = noFindings();

  // The first round only computes the face below the first cell.
  for (var i = -1; i < count; i++) {
    let cell = first + i * along(LAST_AXIS);
    let beyond = neighbour(cell, LAST_AXIS, 2);
    let edges = reconstruct(w, above, beyond);
    let upper = rusanovFlux(upperEdge, edges.lower, LAST_AXIS);
    if (i >= 0) {
      var rate: Packed;
      addAxis(&rate, w, lower, upper, LAST_AXIS);
      for (var axis = 0; axis < LAST_AXIS; axis++) {
        addAxisAlone(&rate, cell, w, axis);
      }
      updateCell(cell, w, rate, &findings);
    }
    w = above;
    above = beyond;
    upperEdge = edges.upper;
    lower = upper;
  }
  report(findings);
}
