// The twin of src/particles/moments.ts, with integer sums.
//
// A first pass finds how many particles each cell has, and their extremes. From those each node gets a frame: a
// velocity in the midst of its particles', their spread about it, and a unit of weight. In that frame no sum can
// overflow, each has about nine digits however many particles there are, and a cold flow's pressure is not lost.

// Floats as unsigned numbers in the same order, all above 0.
fn ordered(values: vec4f) -> vec4u {
  let bits = bitcast<vec4u>(values);
  return select(bits | vec4(0x80000000), ~bits, bits >= vec4(0x80000000));
}

// The bin of the n-th of the listed cells' bins.
fn binOf(n: u32) -> u32 {
  return n / job.count * CELL_COUNT + listed(n % job.count);
}

// For each cell: the greatest u and weight, and the greatest −u.
@compute @workgroup_size(WORKGROUP)
fn findExtremes(invocation: Invocation) {
  if (threadNumber(invocation) >= job.count * job.layers || hasStopped()) {
    return;
  }
  let bin = binOf(threadNumber(invocation));
  var walk = walkOf(bin);
  var most: vec4u;
  var least = vec4(0xffffffffu);
  for (var n = 0u; n < walk.count; n++) {
    let keys = ordered(bitcast<vec4f>(readQuad(2 * nextOf(&walk, n) + 1)));
    most = max(most, keys);
    least = min(least, keys);
  }
  let cell = job.species * CELL_COUNT + bin % CELL_COUNT;
  atomicAdd(&sums[COUNTS_AT + cell], walk.count);
  for (var i = 0; i < 4; i++) {
    atomicMax(&sums[EXTREMES_AT + 7 * cell + i], most[i]);
  }
  for (var i = 0; i < 3; i++) {
    atomicMax(&sums[EXTREMES_AT + 7 * cell + 4 + i], ~least[i]);
  }
}

// A node's 14 sums: of w and w v; of w u and the energy; and the diagonal of w u v, and (xy, xz, yz).
struct Sums { ofV: vec4i, ofU: vec4i, diagonal: vec3i, off: vec3i }

// A thread a bin, or for each of its corners.
@compute @workgroup_size(WORKGROUP)
fn sumMoments(invocation: Invocation) {
  const THREADS = CORNERS / CORNERS_A_THREAD;
  let thread = threadNumber(invocation);
  if (thread >= job.count * job.layers * THREADS || hasStopped()) {
    return;
  }
  let bin = binOf(thread / THREADS);
  let cell = indexOf(bin % CELL_COUNT, CELLS);
  let firstCorner = i32(thread % THREADS);
  var nodes: array<u32, CORNERS_A_THREAD>;
  var frames: array<Frame, CORNERS_A_THREAD>;
  var perUnits: array<vec3f, CORNERS_A_THREAD>;
  for (var c = 0; c < CORNERS_A_THREAD; c++) {
    nodes[c] = job.species * NODE_COUNT + nodeAt(cell + cornerOf(firstCorner + c));
    frames[c] = frameOf(nodes[c]);
    perUnits[c] = 1 / vec3(max(frames[c].weight, 1e-37), frames[c].spread, frames[c].energy);
  }

  var own: array<Sums, CORNERS_A_THREAD>;
  var walk = walkOf(bin);
  for (var n = 0u; n < walk.count; n++) {
    let particle = readParticle(nextOf(&walk, n));
    let perGamma = perLorentzFactor(particle.u);
    let energy = kineticEnergy(particle.u);
    for (var c = 0; c < CORNERS_A_THREAD; c++) {
      let factors = factorsOf(firstCorner + c, placeOf(particle));
      let w = factors.x * factors.y * factors.z * particle.weight * perUnits[c].x;
      let u = (particle.u - frames[c].u) * perUnits[c].y;
      let wv = (particle.u * perGamma - frames[c].v) * (perUnits[c].y * w);
      own[c].ofV += vec4i(round(vec4(w, wv)));
      own[c].ofU += vec4i(round(w * vec4(u, energy * perUnits[c].z)));
      own[c].diagonal += vec3i(round(wv * u));
      own[c].off += vec3i(round(0.5 * (wv.xxy * u.yzz + wv.yzz * u.xxy)));
    }
  }

  for (var c = 0; c < CORNERS_A_THREAD; c++) {
    let s = own[c];
    let values = array(s.ofV.x, s.ofV.y, s.ofV.z, s.ofV.w, s.ofU.x, s.ofU.y, s.ofU.z, s.diagonal.x, s.off.x, s.off.y, s.diagonal.y, s.off.z, s.diagonal.z, s.ofU.w);
    for (var v = 0; v < SUMS; v++) {
      atomicAdd(&sums[MOMENTS_AT + SUMS * nodes[c] + v], bitcast<u32>(values[v]));
    }
  }
}
