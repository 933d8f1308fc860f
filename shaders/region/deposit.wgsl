// The twin of src/region/scheme/deposit.ts. Currents are summed as integers.

// What legs in one cell add at its corners.
alias Currents = array<vec3i, CORNERS>;

// `charge` is q w/V in the units of the sums. `v` is the leg's share of the velocity, for the axes that the grid lacks.
fn depositLeg(currents: ptr<function, Currents>, start: vec3f, end: vec3f, charge: f32, v: vec3f) {
  let leg = end - start;
  let middle = start + 0.5 * leg;
  let current = charge * select(v, leg * SPEED_OF_A_CELL, IS_AXIS);
  for (var corner = 0; corner < CORNERS; corner++) {
    var weights = edgeWeights(corner, middle);
    if (HAS_THREE_AXES) {
      let isUpper = cornerOf(corner);
      weights += leg.yzx * leg.zxy * select(vec3(-1.0 / 12), vec3(1.0 / 12), isUpper.yzx == isUpper.zxy);
    }
    (*currents)[corner] += select(vec3i(), vec3i(round(current * weights)), hasEdges(corner));
  }
}

// Adds them to the region's J. Returns whether a sum overflowed.
fn addCurrents(currents: Currents, cell: vec3i) -> bool {
  var overflows = false;
  for (var corner = 0; corner < CORNERS; corner++) {
    let word = CURRENTS_AT + 3 * nodeAt(cell + cornerOf(corner));
    for (var i = 0; i < 3; i++) {
      if (HAS_EDGE[corner][i]) {
        overflows |= addTo(word + i, currents[corner][i]);
      }
    }
  }
  return overflows;
}
