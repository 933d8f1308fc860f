// The twin of src/region/scheme/mesh.ts, and what every kernel of a region binds. The host adds the constants and the job.

// The first two words of the fluids' status.
@group(1) @binding(0) var<storage, read_write> status: array<u32, 2>;
// The fluids' states round the region, at the step's start and at its end.
@group(1) @binding(3) var<storage, read_write> window: array<f32>;

const C2 = LIGHT_SPEED * LIGHT_SPEED;
// The parts of a cell in which a place is counted.
const PLACES = 0x800000;
const PERIODIC = 0;
const WALL = 1;
const COUPLED = 2;
const IS_PERIODIC = LOWER_SIDE == vec3(PERIODIC);
const IS_AXIS = vec3(0, 1, 2) < vec3(DIMENSIONS);

// Words of `sums`: for each kind of trouble the complement of its first cell, or 0; whether a bank is nearly full; and the marks.
const OVERFLOW = 0;
const NOT_FINITE = 1;
const FULL = 2;
const HEAVIEST = 3;
const WAS_HELD = 4;

fn hasStopped() -> bool {
  return status[1] != 0;
}

// The region's words hold a copy of the heaviest charge and the coupling's tables, from 0 on; then vector fields, each in
// a slot of NODE_COUNT vectors; and the rest of `WordsLayout` in src/region/gpu/layout.ts.
fn floatAt(address: u32) -> f32 {
  return bitcast<f32>(wordAt(address));
}

fn setFloat(address: u32, value: f32) {
  setWord(address, bitcast<u32>(value));
}

fn vectorAt(address: u32) -> vec3f {
  return vec3(floatAt(address), floatAt(address + 1), floatAt(address + 2));
}

fn setVector(address: u32, value: vec3f) {
  for (var i = 0; i < 3; i++) {
    setFloat(address + i, value[i]);
  }
}

// The power of two to which the unit of current is tied.
fn chargeScale() -> f32 {
  return bitcast<f32>(wordAt(0) & 0x7f800000);
}

fn addressOf(slot: u32, node: u32) -> u32 {
  return FIELDS_AT + 3 * (slot * NODE_COUNT + node);
}

fn along(axis: i32) -> vec3i {
  return vec3i(vec3(0, 1, 2) == vec3(axis));
}

fn indexOf(number: u32, size: vec3i) -> vec3i {
  let sides = vec3u(size);
  let row = number / sides.x;
  return select(vec3i(), vec3i(vec3(number - row * sides.x, row % sides.y, row / sides.y)), IS_AXIS);
}

fn numberOf(index: vec3i, size: vec3i) -> u32 {
  return u32(index.x + size.x * (index.y + size.y * index.z));
}

// An index that is one step at most beyond the region wraps round a periodic axis, and stops at any other side.
fn inside(index: vec3i, size: vec3i) -> vec3i {
  let wrapped = index + select(select(vec3i(), -size, index >= size), size, index < vec3i());
  return select(vec3i(), select(clamp(index, vec3i(), size - 1), wrapped, IS_PERIODIC), IS_AXIS);
}

fn nodeAt(index: vec3i) -> u32 {
  return numberOf(inside(index, NODES), NODES);
}

// The number of a node of the sums, whose indices count the margins.
fn sumNode(index: vec3i) -> u32 {
  return numberOf(inside(inside(index, SUM_NODES), SUM_NODES), SUM_NODES);
}

fn cornerOf(corner: i32) -> vec3i {
  return (vec3(corner) >> vec3u(0, 1, 2)) & vec3(1);
}

fn fieldAt(slot: u32, index: vec3i) -> vec3f {
  return vectorAt(addressOf(slot, nodeAt(index)));
}

// For each axis, whether a node's index lies on a side of this kind.
fn isOnSide(side: i32, index: vec3i) -> vec3<bool> {
  return ((LOWER_SIDE == vec3(side)) & (index == vec3i())) | ((UPPER_SIDE == vec3(side)) & (index == CELLS));
}

// For each component of E or J at a node, whether it lies along a side of this kind.
fn isTangential(side: i32, index: vec3i) -> vec3<bool> {
  let isOn = isOnSide(side, index);
  return isOn.yzx | isOn.zxy;
}

// The distance of a position from a coupled side of each axis, all in cells.
fn depthsAlong(position: vec3f) -> vec3f {
  const FAR = vec3f(1e9);
  return min(select(FAR, position, LOWER_SIDE == vec3(COUPLED)), select(FAR, vec3f(CELLS) - position, UPPER_SIDE == vec3(COUPLED)));
}

// B at a place in a cell, linearly between the faces, whatever the shape: for its direction, and not for a push.
fn linearB(slot: u32, cell: vec3i, place: vec3f) -> vec3f {
  var B = fieldAt(slot, cell);
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    B[axis] += place[axis] * (floatAt(addressOf(slot, nodeAt(cell + along(axis))) + axis) - B[axis]);
  }
  return B;
}
