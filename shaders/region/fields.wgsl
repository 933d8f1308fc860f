// The twin of src/region/scheme/fields.ts. Each kernel has a thread a node.

// ∇×E with a `step` of 1, or ∇×B with −1.
fn curl(slot: u32, step: i32, index: vec3i) -> vec3f {
  let own = fieldAt(slot, index);
  var sum: vec3f;
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    sum += cross(vec3f(along(axis)), fieldAt(slot, index + step * along(axis)) - own) * (f32(step) * PER_SIDE[axis]);
  }
  return sum;
}

fn addToField(slot: u32, node: u32, change: vec3f) {
  setVector(addressOf(slot, node), vectorAt(addressOf(slot, node)) + change);
}

fn isAtWork(invocation: Invocation) -> bool {
  return threadNumber(invocation) < NODE_COUNT && !hasStopped();
}

// Turns the sums into J, which is 0 along a wall, and clears them for the next substep.
@compute @workgroup_size(WORKGROUP)
fn takeCurrents(invocation: Invocation) {
  let node = threadNumber(invocation);
  if (isAtWork(invocation)) {
    var J: vec3f;
    for (var i = 0; i < 3; i++) {
      let word = CURRENTS_AT + 2 * (3 * node + i);
      J[i] = sumAt(word) * CURRENT_UNIT * chargeScale();
      sums[word] = 0;
      sums[word + 1] = 0;
    }
    setVector(addressOf(job.destination, node), select(J, vec3f(), isTangential(WALL, indexOf(node, NODES))));
  }
}

// B −= (δ/2) ∇×E
@compute @workgroup_size(WORKGROUP)
fn advanceB(invocation: Invocation) {
  let node = threadNumber(invocation);
  if (isAtWork(invocation)) {
    let index = indexOf(node, NODES);
    let isPast = index == CELLS;
    addToField(B_SLOT, node, -select(0.5 * SUBSTEP * curl(E_SLOT, 1, index), vec3f(), isPast.yzx | isPast.zxy));
  }
}

// E += δ c² (∇×B − J), but along the sides.
@compute @workgroup_size(WORKGROUP)
fn advanceE(invocation: Invocation) {
  let node = threadNumber(invocation);
  if (isAtWork(invocation)) {
    let index = indexOf(node, NODES);
    let change = SUBSTEP * C2 * (curl(B_SLOT, -1, index) - vectorAt(addressOf(job.source, node)));
    let isLeft = (index == CELLS) | isTangential(WALL, index) | isTangential(COUPLED, index);
    addToField(E_SLOT, node, select(change, vec3f(), isLeft));
  }
}

// ∇·B in the cell above each node, and 0 where there is none.
@compute @workgroup_size(WORKGROUP)
fn divergence(invocation: Invocation) {
  let node = threadNumber(invocation);
  if (isAtWork(invocation)) {
    let index = indexOf(node, NODES);
    var sum = 0.0;
    for (var axis = 0; axis < DIMENSIONS; axis++) {
      sum += (floatAt(addressOf(B_SLOT, nodeAt(index + along(axis))) + axis) - floatAt(addressOf(B_SLOT, node) + axis)) * PER_SIDE[axis];
    }
    setFloat(addressOf(job.destination, node), select(sum, 0, any(index == CELLS)));
  }
}

// B += ∇(∇·B) / (4 Σ 1/h²), with ∇·B mirrored at a wall and 0 beyond a coupled side.
@compute @workgroup_size(WORKGROUP)
fn clean(invocation: Invocation) {
  let node = threadNumber(invocation);
  if (isAtWork(invocation)) {
    let index = indexOf(node, NODES);
    let own = floatAt(addressOf(job.source, node));
    for (var axis = 0; axis < DIMENSIONS; axis++) {
      let below = select(floatAt(addressOf(job.source, nodeAt(index - along(axis)))), 0, !IS_PERIODIC[axis] && index[axis] == 0);
      let at = addressOf(B_SLOT, node) + axis;
      setFloat(at, floatAt(at) + select((own - below) * (CLEANING * PER_SIDE[axis]), 0, isOnSide(WALL, index)[axis]));
    }
  }
}
