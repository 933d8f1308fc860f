// The twin of src/region/scheme/shape.ts.
//
// The host lists the STENCIL: each value of E, and then of B, that the particles of a cell reach. The first EDGES are
// also those of J. An entry has the component in w, from 0 to 5, and for each axis its place among that axis's weights:
// from 0 for those at the nodes, and from BETWEEN for those between them.

alias Weights = array<array<f32, 8>, 3>;

fn nodeWeights(a: f32) -> vec4f {
  let e = 1 - a;
  let cubic = vec4(e * e * e * (1.0 / 6), 2.0 / 3 + a * a * (0.5 * a - 1), 2.0 / 3 + e * e * (0.5 * e - 1), a * a * a * (1.0 / 6));
  return select(vec4(e, a, 0, 0), cubic, IS_CUBIC);
}

// With a `leg`, their means over one of that length whose middle is at `a`.
fn betweenWeights(a: f32, leg: f32) -> vec4f {
  let e = 1 - a;
  let cubic = vec4(0.5 * e * e, 0.5 + a * e, 0.5 * a * a, 0) + leg * leg * vec4(1.0 / 24, -1.0 / 12, 1.0 / 24, 0);
  return select(vec4f(1, 0, 0, 0), cubic, IS_CUBIC);
}

fn joined(atNodes: vec4f, between: vec4f) -> array<f32, 8> {
  return array(atNodes.x, atNodes.y, atNodes.z, atNodes.w, between.x, between.y, between.z, between.w);
}

// Along an axis that the grid lacks, there is one of each kind.
const WHOLE = array<f32, 8>(1, 0, 0, 0, 1, 0, 0, 0);

fn weightsAt(place: vec3f) -> Weights {
  var weights = Weights(WHOLE, WHOLE, WHOLE);
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    weights[axis] = joined(nodeWeights(place[axis]), betweenWeights(place[axis], 0));
  }
  return weights;
}

// The node that stands for an entry of a cell's stencil, and the sign of E and J there: the twin of `folded` and
// `imageSign` in src/region/scheme/mesh.ts.
struct Folded { node: u32, sign: i32 }

fn folded(cell: vec3i, entry: vec4i) -> Folded {
  var index = cell + entry.xyz % BETWEEN - OVERHANG;
  var signs = vec3(1);
  if (IS_CUBIC) {
    let between = entry.xyz / BETWEEN;
    let isBelow = index < vec3i();
    let isAbove = index > CELLS - between;
    let image = select(select(index, 2 * CELLS - index - between, isAbove), -index - between, isBelow);
    let isPastWall = (isBelow & (LOWER_SIDE == vec3(WALL))) | (isAbove & (UPPER_SIDE == vec3(WALL)));
    signs = select(vec3(1), vec3(-1), isPastWall & (between != vec3(i32(ABSORBS))));
    index = select(image, inside(index, NODES), IS_PERIODIC);
  }
  return Folded(nodeAt(index), signs.x * signs.y * signs.z);
}
