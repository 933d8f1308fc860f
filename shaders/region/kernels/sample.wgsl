// Lists those of a bank's particles whose lot is under `job.lot`, with a thread a bin. There is room for `job.room`.

// Each is its cell and its two quads. The count may pass the room.
struct Sample { count: atomic<u32>, words: array<u32> }
@group(1) @binding(2) var<storage, read_write> chosen: Sample;

// The twin of `lotOf` in src/particles/random.ts.
fn lotOf(place: vec4u) -> u32 {
  let load = (place.xyz >> vec3u(25)) << vec3u(0, 7, 14);
  return mixBits(mixBits(load.x | load.y | load.z) + place.w);
}

@compute @workgroup_size(WORKGROUP)
fn sample(invocation: Invocation) {
  let bin = threadNumber(invocation);
  if (bin >= job.bins) {
    return;
  }
  var walk = walkOf(bin);
  for (var n = 0u; n < walk.count; n++) {
    let at = nextOf(&walk, n);
    let place = readQuad(2 * at);
    if (lotOf(place) < job.lot) {
      let to = 9 * min(atomicAdd(&chosen.count, 1), job.room - 1);
      let motion = readQuad(2 * at + 1);
      chosen.words[to] = bin % CELL_COUNT;
      for (var i = 0; i < 4; i++) {
        chosen.words[to + 1 + i] = place[i];
        chosen.words[to + 5 + i] = motion[i];
      }
    }
  }
}
