// The twin of `Window` in src/region/scheme/coupling.ts: the fluids' state at a position in cells of the region.

// The window's cells round a position, by where their states start, and their weights.
struct Round { at: array<u32, CORNERS>, weights: array<f32, CORNERS> }

// The tables have, for each axis, the position and the index of each centre; and for each of the region's cells, the
// last centre that is not above its lower face.
fn cellsRound(cell: vec3i, place: vec3f) -> Round {
  var lower: vec3i;
  var upper: vec3i;
  var share: vec3f;
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let position = f32(cell[axis]) + place[axis];
    var at = wordAt(CENTRE_BELOW_AT[axis] + u32(cell[axis]));
    while (at + 4 < CENTRES_END[axis] && floatAt(at + 2) <= position) {
      at += 2;
    }
    let below = floatAt(at);
    share[axis] = (position - below) / (floatAt(at + 2) - below);
    lower[axis] = i32(wordAt(at + 1));
    upper[axis] = i32(wordAt(at + 3));
  }
  var found: Round;
  for (var corner = 0; corner < CORNERS; corner++) {
    let factors = factorsOf(corner, share);
    found.at[corner] = WINDOW_STRIDE * numberOf(select(lower, upper, cornerOf(corner) == vec3(1)), WINDOW_SIZE);
    found.weights[corner] = factors.x * factors.y * factors.z;
  }
  return found;
}

// A thread a word of the window's state at the substep's middle.
@compute @workgroup_size(WORKGROUP)
fn blendWindow(invocation: Invocation) {
  let at = threadNumber(invocation);
  if (at < WINDOW_END_AT) {
    setFloat(MIDDLE_AT + at, mix(window[at], window[WINDOW_END_AT + at], job.progress));
  }
}

// One variable at the substep's middle.
fn valueIn(cells: Round, v: u32) -> f32 {
  var sum = 0.0;
  for (var corner = 0; corner < CORNERS; corner++) {
    sum += cells.weights[corner] * floatAt(MIDDLE_AT + cells.at[corner] + v);
  }
  return sum;
}

fn vectorIn(cells: Round, v: u32) -> vec3f {
  return vec3(valueIn(cells, v), valueIn(cells, v + 1), valueIn(cells, v + 2));
}

// Sets tangential E on the coupled sides, with a thread for each component at each of their nodes.
@compute @workgroup_size(WORKGROUP)
fn setSides(invocation: Invocation) {
  let n = threadNumber(invocation);
  if (n >= 3 * job.count || hasStopped()) {
    return;
  }
  let node = listed(n / 3);
  let index = indexOf(node, NODES);
  let i = n % 3;
  if ((isTangential(COUPLED, index) & !isTangential(WALL, index) & (index != CELLS))[i]) {
    setFloat(addressOf(E_SLOT, node) + i, valueIn(cellsRound(index, 0.5 * vec3f(along(i32(i)))), E_VARIABLE + i));
  }
}
