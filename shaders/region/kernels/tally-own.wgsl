// A thread adds up its currents in registers.

var<private> tallies: array<Tally, EDGES>;

fn addCurrent(n: i32, term: f32) {
  tallies[n] += tallyOf(term);
}

// After TERMS_A_TALLY particles at most. Returns whether a sum overflowed.
fn passOnCurrents(cell: vec3i) -> bool {
  var overflows = false;
  for (var n = 0; n < EDGES; n++) {
    if (IS_TEAM) {
      addToTeam(n, wideOf(tallies[n]));
    }
    if (!IS_TEAM) {
      overflows |= addToEdge(cell, STENCIL[n], wideOf(tallies[n]));
    }
    tallies[n] = Tally();
  }
  return overflows;
}
