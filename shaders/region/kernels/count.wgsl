// Adds a bank's particles to a histogram, with a thread a bin.

@group(1) @binding(2) var<storage, read_write> histogram: array<atomic<u32>>;

@compute @workgroup_size(WORKGROUP)
fn count(invocation: Invocation) {
  let bin = threadNumber(invocation);
  if (bin >= job.bins) {
    return;
  }
  let cell = indexOf(bin % CELL_COUNT, CELLS);
  var walk = walkOf(bin);
  for (var n = 0u; n < walk.count; n++) {
    let particle = readParticle(nextOf(&walk, n));
    let position = min(LOWER_CORNER + (vec3f(cell) + placeOf(particle)) * SIDE, UPPER_CORNER);
    var B = linearB(B_SLOT, cell, placeOf(particle));
    if (HAS_BACKGROUND) {
      B += linearB(BACKGROUND_SLOT, cell, placeOf(particle));
    }
    addToHistogram(position, job.time, particle.u, particle.weight, B);
  }
}
