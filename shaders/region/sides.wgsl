// The twin of `meetSide` in src/region/scheme/advance.ts.

const GOES_ON = 0;
const BOUNCES = 1;
const LEAVES = 2;

// Along each axis, what becomes of a particle whose cell's index would be this.
fn meetSide(index: vec3i) -> vec3i {
  let side = select(select(vec3(PERIODIC), UPPER_SIDE, index >= CELLS), LOWER_SIDE, index < vec3i());
  return select(select(vec3(LEAVES), vec3(BOUNCES), side == vec3(select(WALL, -1, ABSORBS))), vec3(GOES_ON), side == vec3(PERIODIC));
}
