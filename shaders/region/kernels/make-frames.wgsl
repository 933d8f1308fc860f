// Gives each node its frame, from the counts and extremes of the cells round it: see moments.wgsl.

// Undoes `ordered`.
fn unordered(keys: vec4u) -> vec4f {
  return bitcast<vec4f>(select(~keys, keys & vec4(0x7fffffff), keys >= vec4(0x80000000)));
}

// For each fluid and node.
@compute @workgroup_size(WORKGROUP)
fn makeFrames(invocation: Invocation) {
  let n = threadNumber(invocation);
  if (n >= SPECIES * NODE_COUNT || hasStopped()) {
    return;
  }
  let index = indexOf(n % NODE_COUNT, NODES);
  var count = 0.0;
  var most: vec4u;
  var least: vec4u;
  for (var corner = 0; corner < CORNERS; corner++) {
    let cell = n / NODE_COUNT * CELL_COUNT + numberOf(inside(index - cornerOf(corner), CELLS), CELLS);
    count += sumAt(COUNTS_AT + cell);
    for (var i = 0; i < 4; i++) {
      most[i] = max(most[i], sums[EXTREMES_AT + 7 * cell + i]);
    }
    for (var i = 0; i < 3; i++) {
      least[i] = max(least[i], sums[EXTREMES_AT + 7 * cell + 4 + i]);
    }
  }
  let high = select(vec4f(), unordered(most), count > 0);
  let low = select(vec3f(), unordered(~least).xyz, count > 0);
  let far = max(abs(low), abs(high.xyz));
  // The spread must also cover the rounding of a velocity.
  let spreads = 0.5 * (high.xyz - low) + 1e-5 * length(far) + 1e-12 * LIGHT_SPEED;
  let at = FRAMES_AT + FRAME_WORDS * n;
  setVector(at, 0.5 * (high.xyz + low));
  setVector(at + 3, vec3(length(spreads), count * high.w / MOST_SUM, 0.5 * dot(far, far) + 1e-24 * C2));
}
