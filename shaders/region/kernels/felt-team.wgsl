// A team keeps its cell's felt fields in workgroup memory, where they are too many for a card's registers.

var<workgroup> felt: array<array<f32, FELT_VALUES>, WORKGROUP / TEAM>;

// A barrier must follow.
fn loadFelt(cell: vec3i) {
  for (var n = lane; n < FELT_VALUES; n += TEAM) {
    felt[team][n] = feltValue(cell, STENCIL[n]);
  }
}

fn feltAt(n: i32) -> f32 {
  return felt[team][n];
}
