// The twin of src/region/scheme/gather.ts.

// A corner's factor along each axis, at a place in the cell.
fn factorsOf(corner: i32, place: vec3f) -> vec3f {
  return select(vec3f(1), select(1 - place, place, cornerOf(corner) == vec3(1)), IS_AXIS);
}

// Whether a component of E or J sits at a corner: along its own axis, the cell has only the lower one's.
fn hasEdges(corner: i32) -> vec3<bool> {
  return cornerOf(corner) == vec3(0);
}

// The weight of a corner for each component of E or J.
fn edgeWeights(corner: i32, place: vec3f) -> vec3f {
  let factors = factorsOf(corner, place);
  return select(vec3f(), factors.yzx * factors.zxy, hasEdges(corner));
}

// What the particles of one cell feel: E at its corners, and B at its lower faces with the rise to the upper ones.
struct Felt { E: array<vec3f, CORNERS>, B: vec3f, rise: vec3f }

fn withB(felt: Felt, slot: u32, cell: vec3i) -> Felt {
  let lower = fieldAt(slot, cell);
  var sum = Felt(felt.E, felt.B + lower, felt.rise);
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    sum.rise[axis] += floatAt(addressOf(slot, nodeAt(cell + along(axis))) + axis) - lower[axis];
  }
  return sum;
}

fn feltIn(cell: vec3i) -> Felt {
  var felt: Felt;
  for (var corner = 0; corner < CORNERS; corner++) {
    felt.E[corner] = fieldAt(FELT_SLOT, cell + cornerOf(corner));
  }
  if (HAS_BACKGROUND) {
    felt = withB(felt, BACKGROUND_SLOT, cell);
  }
  return withB(felt, FELT_SLOT + 1, cell);
}

fn gatherE(felt: Felt, place: vec3f) -> vec3f {
  var E: vec3f;
  for (var corner = 0; corner < CORNERS; corner++) {
    E = select(E, E + edgeWeights(corner, place) * felt.E[corner], hasEdges(corner));
  }
  return E;
}

fn gatherB(felt: Felt, place: vec3f) -> vec3f {
  return select(felt.B, felt.B + place * felt.rise, IS_AXIS);
}
