// The twin of src/region/scheme/handover.ts. It reads the window's first state, and writes its second.

// The taps of a mean over a cell are a box: so many along each axis, from these places in the tables on.
struct Taps { at: vec3u, size: vec3i }
struct Tap { index: vec3i, weight: f32, signs: vec3f }

// `kinds` is, for each axis, 0 for values at the nodes, 1 for those between them, and 2 for the sums.
fn tapsOf(cell: vec3i, kinds: vec3i) -> Taps {
  var taps = Taps(vec3u(), vec3(1));
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let entry = TAPS_AT[axis] + u32(3 * cell[axis] + kinds[axis]);
    taps.at[axis] = wordAt(entry);
    taps.size[axis] = i32(wordAt(entry + 1) - wordAt(entry)) / 2;
  }
  return taps;
}

fn countOf(taps: Taps) -> u32 {
  return u32(taps.size.x * taps.size.y * taps.size.z);
}

fn tapOf(taps: Taps, n: u32) -> Tap {
  let at = taps.at + 2 * vec3u(indexOf(n, taps.size));
  var tap = Tap(vec3i(), 1, vec3(1));
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let word = wordAt(at[axis]);
    tap.index[axis] = i32(word >> 1);
    tap.signs[axis] = 1 - 2 * f32(word & 1);
    tap.weight *= floatAt(at[axis] + 1);
  }
  return tap;
}

fn meanOf(slot: u32, isE: bool, cell: vec3i) -> vec3f {
  var mean: vec3f;
  for (var i = 0u; i != 3; i++) {
    let taps = tapsOf(cell, select(1 - along(i32(i)), along(i32(i)), isE));
    var sum = 0.0;
    for (var n = 0u; n < countOf(taps); n++) {
      let tap = tapOf(taps, n);
      sum += tap.weight * floatAt(addressOf(slot, numberOf(tap.index, NODES)) + i);
    }
    mean = select(mean, vec3(sum), along(i32(i)) == vec3(1));
  }
  return mean;
}

// The mean sums, about the velocities `u` and `v`. `diagonal` and `off` are those of w u v.
struct Means { u: vec3f, v: vec3f, weight: f32, ofU: vec3f, ofV: vec3f, diagonal: vec3f, off: vec3f }

fn symmetric(a: vec3f, b: vec3f) -> vec3f {
  return 0.5 * (a.xxy * b.yzz + a.yzz * b.xxy);
}

fn momentAt(node: u32, sum: u32) -> f32 {
  return sumAt(MOMENTS_AT + 2 * (SUMS * node + sum));
}

// Each node's sums are moved from its own frame to that of the first which has any particles.
fn meansOf(species: u32, cell: vec3i) -> Means {
  let taps = tapsOf(cell, vec3(2));
  var means: Means;
  for (var n = 0u; n < countOf(taps); n++) {
    let tap = tapOf(taps, n);
    let node = species * SUM_NODE_COUNT + numberOf(tap.index, SUM_NODES);
    let frame = frameOf(node);
    let unit = tap.weight * frame.weight;
    let weight = unit * momentAt(node, 0);
    let ofV = unit * frame.spread * tap.signs * vec3(momentAt(node, 1), momentAt(node, 2), momentAt(node, 3));
    let ofU = unit * frame.spread * tap.signs * vec3(momentAt(node, 4), momentAt(node, 5), momentAt(node, 6));
    let ofUV = unit * frame.spread * frame.spread;
    means.u = select(means.u, tap.signs * frame.u, means.weight == 0);
    means.v = select(means.v, tap.signs * frame.v, means.weight == 0);
    let du = tap.signs * frame.u - means.u;
    let dv = tap.signs * frame.v - means.v;
    means.weight += weight;
    means.ofU += ofU + weight * du;
    means.ofV += ofV + weight * dv;
    means.diagonal += ofUV * vec3(momentAt(node, 7), momentAt(node, 10), momentAt(node, 12)) + du * ofV + (ofU + weight * du) * dv;
    means.off += ofUV * tap.signs.xxy * tap.signs.yzz * vec3(momentAt(node, 8), momentAt(node, 9), momentAt(node, 11)) + symmetric(du, ofV) + symmetric(ofU + weight * du, dv);
  }
  return means;
}

// Where the state of the n-th listed cell starts, and the cell's index among those that take the region's state.
fn takenCell(n: u32) -> vec4i {
  let cell = indexOf(listed(n), TAKEN_SIZE);
  return vec4(cell, i32(WINDOW_STRIDE * numberOf(cell + TAKEN_IN_WINDOW, WINDOW_SIZE)));
}

// From a slot and the next. Returns B.
fn takeFieldsOf(slot: u32, taken: vec4i) -> vec3f {
  let to = WINDOW_END_AT + u32(taken.w);
  let E = meanOf(slot, true, taken.xyz);
  let B = meanOf(slot + 1, false, taken.xyz);
  for (var i = 0; i < 3; i++) {
    window[to + E_VARIABLE + i] = E[i];
    window[to + B_VARIABLE + i] = B[i];
  }
  return B;
}

// For tracers, which read nothing else.
@compute @workgroup_size(WORKGROUP)
fn takeFields(invocation: Invocation) {
  if (threadNumber(invocation) < job.count && !hasStopped()) {
    takeFieldsOf(job.source, takenCell(threadNumber(invocation)));
  }
}

@compute @workgroup_size(WORKGROUP)
fn takeState(invocation: Invocation) {
  if (threadNumber(invocation) >= job.count || hasStopped()) {
    return;
  }
  let taken = takenCell(threadNumber(invocation));
  let isShown = job.isShown != 0;
  let at = u32(taken.w);
  let to = WINDOW_END_AT + at;
  var B = takeFieldsOf(E_SLOT, taken);
  window[to + E_VARIABLE + 3] = 0;
  window[to + E_VARIABLE + 4] = 0;
  if (HAS_BACKGROUND) {
    B += meanOf(BACKGROUND_SLOT, false, taken.xyz);
  }

  for (var s = 0; s < SPECIES; s++) {
    let means = meansOf(s, taken.xyz);
    let slip = select(vec3f(), means.ofV / means.weight, means.weight > 0);
    let diagonal = max(vec3f(), MASS_PER_VOLUME[s] * (means.diagonal - means.ofU * slip));
    let off = MASS_PER_VOLUME[s] * (means.off - symmetric(means.ofU, slip));
    let p = (diagonal.x + diagonal.y + diagonal.z) * (1.0 / 3);
    let hasParallel = (IS_ANISOTROPIC[s] || isShown) && dot(B, B) > VANISHING_FIELD;
    let parallel = select(p, (dot(diagonal, B * B) + 2 * dot(off, B.xxy * B.yzz)) / dot(B, B), hasParallel);
    let isTaken = isShown || (means.weight > 0 && p > 0 && parallel > 0);
    let U = select(vec3f(), means.v + slip, means.weight > 0);
    if (isShown) {
      let shown = PRESSURES_AT + 6 * (SPECIES * threadNumber(invocation) + s);
      setVector(shown, vec3(diagonal.x, off.xy));
      setVector(shown + 3, vec3(diagonal.y, off.z, diagonal.z));
    }
    let ofTensor = IS_TENSOR[s] == 1;
    let values = array(MASS_PER_VOLUME[s] * means.weight, U.x, U.y, U.z, select(p, diagonal.x, ofTensor), select(parallel, off.x, ofTensor), off.y, diagonal.y, off.z, diagonal.z);
    for (var v = 0; v < MOST_VARIABLES; v++) {
      if (HAS_VARIABLE[s][v]) {
        window[to + FLUID_VARIABLE[s] + v] = select(window[at + FLUID_VARIABLE[s] + v], values[v], isTaken);
      }
    }
  }
}

// The cells that nothing reads within a step stay as they were.
@compute @workgroup_size(WORKGROUP)
fn keepState(invocation: Invocation) {
  if (threadNumber(invocation) < job.count && !hasStopped()) {
    let at = u32(takenCell(threadNumber(invocation)).w);
    for (var v = 0u; v != WINDOW_STRIDE; v++) {
      window[WINDOW_END_AT + at + v] = window[at + v];
    }
  }
}
