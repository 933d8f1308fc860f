// Empties the skin's bins, and loads them afresh: a thread for each pair that each could have.
@compute @workgroup_size(WORKGROUP)
fn loadSkin(invocation: Invocation) {
  let n = threadNumber(invocation);
  let slots = (PAIRS + job.modulus - 1) / job.modulus;
  if (n >= job.count * job.layers * slots || hasStopped()) {
    return;
  }
  let slot = n % slots;
  let layer = n / slots % job.layers;
  let number = listed(n / slots / job.layers);
  let firstPair = (job.firstResidue + layer * job.residueStride + job.modulus - number * PAIRS % job.modulus) % job.modulus;
  if (slot == 0) {
    let bin = layer * CELL_COUNT + number;
    bank.bins[bin].first = job.skinAt + 2 * n;
    bank.bins[bin].stayers = 2 * ((PAIRS + job.modulus - 1 - firstPair) / job.modulus);
    atomicStore(&bank.bins[bin].arrivals, 0);
  }
  let pair = firstPair + slot * job.modulus;
  if (pair >= PAIRS) {
    return;
  }

  let key = cellKey(job.load, number);
  let cell = indexOf(number, CELLS);
  let parts = placeOfPair(key, pair);
  let place = vec3f(parts) * (1.0 / PLACES);
  let cells = cellsRound(cell, place);
  let start = FLUID_VARIABLE[job.species];
  let rho = valueIn(cells, start);
  let flow = vectorIn(cells, start + 1);
  let pressures = vec2(valueIn(cells, start + 4), valueIn(cells, start + 5));
  var diagonal = pressures.xxx;
  var off: vec3f;
  if (HAS_ANISOTROPIC) {
    var B = vectorIn(cells, B_VARIABLE);
    if (HAS_BACKGROUND) {
      B += linearB(BACKGROUND_SLOT, cell, place);
    }
    // P = p⊥ I + (p∥ − p⊥) bb. An isotropic fluid's p∥ is its p.
    let excess = 1.5 * (pressures.y - pressures.x);
    let perB2 = select(0, 1 / dot(B, B), dot(B, B) > VANISHING_FIELD);
    diagonal += excess * select(vec3f(), B * B * perB2 - 1.0 / 3, perB2 > 0);
    off = excess * B.xxy * B.yzz * perB2;
  }
  if (HAS_TENSOR) {
    if (IS_TENSOR[job.species] == 1) {
      diagonal = vec3(pressures.x, valueIn(cells, start + 7), valueIn(cells, start + 9));
      off = vec3(pressures.y, valueIn(cells, start + 6), valueIn(cells, start + 8));
    }
  }

  let U = flow * min(1, MOST_FLOW * LIGHT_SPEED * inverseSqrt(max(dot(flow, flow), 1e-36)));
  let motions = loadPair(U, diagonal / rho, off / rho, KAPPA[job.species], pairKey(key, pair, job.species));
  let words = (((vec3(job.load) >> vec3u(0, 7, 14)) << vec3u(25)) | parts) + PLACES;
  for (var which = 0; which < 2; which++) {
    let motion = motions[which];
    let id = 2 * (number * PAIRS + pair) + which;
    writeParticle(job.skinAt + 2 * n + which, Particle(vec4(words, id), motion.xyz, motion.w * rho * WEIGHT_PER_DENSITY[job.species]));
  }
}
