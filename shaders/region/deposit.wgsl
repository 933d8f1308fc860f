// The twin of src/region/scheme/deposit.ts. A kernel takes each term by `addCurrent`, for an entry of the stencil.

// `charge` is q w/V in the units of the sums. `v` is the leg's share of the velocity, for the axes that the grid lacks.
fn depositLeg(start: vec3f, end: vec3f, charge: f32, v: vec3f) {
  let leg = end - start;
  let current = charge * select(v, leg * SPEED_OF_A_CELL, IS_AXIS);
  // The means over the leg, and for the nodes the change. That is taken from what crosses, which keeps its digits in a short leg.
  var means = Weights(WHOLE, WHOLE, WHOLE);
  var changes = array<vec4f, 3>();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let between = betweenWeights(start[axis] + 0.5 * leg[axis], leg[axis]);
    means[axis] = joined(0.5 * (nodeWeights(start[axis]) + nodeWeights(end[axis])), between);
    changes[axis] = leg[axis] * (between.wxyz - between);
  }
  for (var n = 0; n < EDGES; n++) {
    const AT = STENCIL[n];
    const A = (AT.w + 1) % 3;
    const B = (AT.w + 2) % 3;
    var across = means[A][AT[A]] * means[B][AT[B]];
    if (HAS_SKEW) {
      across += changes[A][AT[A]] * changes[B][AT[B]] * (1.0 / 12);
    }
    addCurrent(n, current[AT.w] * means[AT.w][AT[AT.w]] * across);
  }
}

// q/V in the units of the sums.
fn chargeOf(species: u32) -> f32 {
  return CHARGE[species] / chargeScale();
}

// Adds to the region's J, for an entry of a cell's stencil.
fn addToEdge(cell: vec3i, entry: vec4i, sum: Wide) -> bool {
  let found = folded(cell, entry);
  // The low word has one more value below 0 than above, so turning its sign may carry.
  let turned = Wide(-sum.x, i32(sum.x == -0x7fffffff - 1) - sum.y);
  return addWide(CURRENTS_AT + 2 * (3 * found.node + u32(entry.w)), select(sum, turned, found.sign < 0));
}
