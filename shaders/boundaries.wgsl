// The twin of src/grid/boundaries.ts. Only fixed ends and halos have stored ghost cells; at any other end, a load
// goes to the cell that the ghost would copy.

// The index that stands for `i` along an axis, up to two cells beyond its ends.
fn ghostSource(i: i32, axis: i32) -> i32 {
  let last = CELLS[axis] - 1;
  if (LOWER_END[axis] == PERIODIC) {
    let wrapped = i + select(select(0, -job.period[axis], i > last), job.period[axis], i < 0);
    return select(wrapped, 0, last == 0);
  }
  var index = i;
  if (LOWER_END[axis] != FIXED) {
    index = select(index, select(0, min(-1 - i, last), LOWER_END[axis] == CONDUCTING), i < 0);
  }
  if (UPPER_END[axis] != FIXED) {
    index = select(index, select(last, max(2 * last + 1 - i, 0), UPPER_END[axis] == CONDUCTING), i > last);
  }
  return index;
}

// The source state `offset` cells along an axis from `cell`.
fn neighbour(cell: vec3i, axis: i32, offset: i32) -> Packed {
  let i = cell[axis] + offset;
  var w = load(source, select(cell, vec3(ghostSource(i, axis)), along(axis) == vec3(1)));
  let mirrored = (LOWER_END[axis] == CONDUCTING && i < 0) || (UPPER_END[axis] == CONDUCTING && i >= CELLS[axis]);
  for (var q = 0; q < QUADS; q++) {
    w[q] *= select(vec4f(1), MIRROR_SIGNS[axis][q], mirrored);
  }
  return w;
}
