// A thread keeps its cell's felt fields in registers.

var<private> felt: array<f32, FELT_VALUES>;

fn loadFelt(cell: vec3i) {
  for (var n = 0; n < FELT_VALUES; n++) {
    felt[n] = feltValue(cell, STENCIL[n]);
  }
}

fn feltAt(n: i32) -> f32 {
  return felt[n];
}
