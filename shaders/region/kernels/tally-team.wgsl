// Each term goes straight to the team's sums, where they are too many for a card's registers.

fn addCurrent(n: i32, term: f32) {
  addToTeam(n, wideOf(tallyOf(term)));
}

fn passOnCurrents(cell: vec3i) -> bool {
  return false;
}
