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
    let factors = select(vec3f(1), select(1 - share, share, cornerOf(corner) == vec3(1)), IS_AXIS);
    found.at[corner] = WINDOW_STRIDE * numberOf(select(lower, upper, cornerOf(corner) == vec3(1)), WINDOW_SIZE);
    found.weights[corner] = factors.x * factors.y * factors.z;
  }
  return found;
}

// A thread a word of the window's state at the substep's middle. The first also copies the heaviest charge, so that the
// push can read it with no atomic.
@compute @workgroup_size(WORKGROUP)
fn blendWindow(invocation: Invocation) {
  let at = threadNumber(invocation);
  if (at == 0) {
    setWord(0, sums[HEAVIEST]);
  }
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

// The twin of src/region/scheme/pull.ts, with a thread for each of the six components at each node outside the core.
@compute @workgroup_size(WORKGROUP)
fn pull(invocation: Invocation) {
  let n = threadNumber(invocation);
  if (n >= 6 * job.count || hasStopped()) {
    return;
  }
  let node = listed(n / 6);
  let index = indexOf(node, NODES);
  let i = n % 3;
  let isB = n % 6 >= 3;
  let isBetween = (along(i32(i)) == vec3(1)) != vec3(isB);
  let place = select(vec3f(), vec3(0.5), isBetween);
  let depths = depthsAlong(vec3f(index) + place);
  let depth = min(depths.x, min(depths.y, depths.z));
  let rest = max(0, 1 - depth * (1.0 / CORE_DEPTH));
  let share = select(PULL_ON_SIDE * rest * rest, 1, IS_CUBIC && !isB && depth < 1);
  if (!any(isBetween & (index == CELLS)) && (isB || !isTangential(WALL, index)[i])) {
    let at = addressOf(E_SLOT + u32(isB), node) + i;
    let ofFluids = valueIn(cellsRound(index, place), select(u32(E_VARIABLE), B_VARIABLE, isB) + i);
    setFloat(at, floatAt(at) + share * (ofFluids - floatAt(at)));
  }
}
