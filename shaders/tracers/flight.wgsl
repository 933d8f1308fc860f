// The twin of src/tracers/flight.ts. The host adds `backgroundAt` and `bodyAt`, from the case's formulas.

// The next cell along each axis: round a periodic end, and at any other the same one.
fn beside(cell: vec3i, by: vec3i) -> vec3i {
  let next = cell + by;
  let wrapped = select(select(next, vec3i(), next >= CELLS), CELLS - 1, next < vec3i());
  return select(clamp(next, vec3i(), CELLS - 1), wrapped, LOWER_ENDS == vec3(PERIODIC));
}

fn withBackground(B: vec3f, cell: vec3i, place: vec3f) -> vec3f {
  var total = B;
  if (HAS_BACKGROUND) {
    let position = positionOf(cell, place);
    let B0 = backgroundAt(array(position.x, position.y, position.z), cell);
    total += vec3(B0[0], B0[1], B0[2]);
  }
  return total;
}

struct Felt { E: vec3f, B: vec3f }

fn fieldsIn(cell: vec3i) -> Felt {
  // The planes beyond a periodic end are in the halo.
  let plane = cell[LAST_AXIS] - job.first[LAST_AXIS];
  let turns = i32(plane < -GHOSTS) - i32(plane >= job.size[LAST_AXIS] + GHOSTS);
  let place = placeOf(cell + turns * CELLS * along(LAST_AXIS));
  var quads: array<vec4f, FIELD_QUADS>;
  for (var q = 0; q < FIELD_QUADS; q++) {
    quads[q] = loadQuad(place, B_VARIABLE / 4 + q);
  }
  var fields: Felt;
  for (var i = 0; i < 3; i++) {
    const B = B_VARIABLE % 4 + i;
    fields.B[i] = quads[B / 4][B % 4];
    fields.E[i] = quads[(B + 3) / 4][(B + 3) % 4];
  }
  return fields;
}

fn feel(tracer: Tracer) -> Felt {
  let other = beside(tracer.cell, select(vec3(-1), vec3(1), tracer.place >= vec3(0.5)));
  let widths = widthsOf(tracer.cell);
  let shares = select(vec3f(), abs(tracer.place - 0.5) * (2 * widths / (widths + widthsOf(other))), IS_AXIS);
  var E = vec3f();
  var B = vec3f();
  var alongB = 0.0;
  var mostE2 = 0.0;
  for (var n = 0; n < CORNERS; n++) {
    const IS_OTHER = ((vec3(n) >> vec3u(0, 1, 2)) & vec3(1)) == vec3(1);
    let corner = select(tracer.cell, other, IS_OTHER);
    let factors = select(1 - shares, shares, IS_OTHER);
    let weight = factors.x * factors.y * factors.z;
    let fields = fieldsIn(corner);
    E += weight * fields.E;
    B += weight * fields.B;
    alongB += weight * dot(fields.E, withBackground(fields.B, corner, vec3(0.5)));
    mostE2 = max(mostE2, dot(fields.E, fields.E));
  }
  B = withBackground(B, tracer.cell, tracer.place);
  let most = sqrt(mostE2 * dot(B, B));
  return Felt(E + select(0, (clamp(alongB, -most, most) - dot(E, B)) / dot(B, B), dot(B, B) > 0) * B, B);
}

// It crosses one face at most along each axis. It wraps, is mirrored at a wall, and stops on any other end.
fn moved(tracer: Tracer, time: f32, dither: f32) -> Tracer {
  let widths = widthsOf(tracer.cell);
  let exact = select(0, time * perLorentzFactor(tracer.u), tracer.fate == IN_FLIGHT) * tracer.u / widths;
  // The last digit of the place. Along an axis that the grid lacks, it has no bound.
  let part = bitcast<vec3f>(bitcast<vec3u>(max(abs(tracer.place), vec3(1))) & vec3(0x7f800000)) * 0x1p-23;
  let place = tracer.place + part * floor(exact / part + dither);
  let isUp = place > vec3(1);
  let crosses = IS_AXIS & (isUp | (place < vec3f()));
  let side = vec3f(isUp);
  let end = select(LOWER_ENDS, UPPER_ENDS, isUp);
  let meetsEnd = crosses & (tracer.cell == select(vec3i(), CELLS - 1, isUp)) & (end != vec3(PERIODIC));
  let bounces = meetsEnd & (end == vec3(CONDUCTING));
  let cell = beside(tracer.cell, select(vec3i(), 2 * vec3i(isUp) - 1, crosses));
  let inNext = 1 - side + (place - side) * (widths / widthsOf(cell));
  let atEnd = select(side, side - (place - side), bounces);
  let fates = select(vec3u(), PAST_END + vec3u(0, 2, 4) + vec3u(isUp), meetsEnd & !bounces);
  let fate = max(max(tracer.fate, fates.x), max(fates.y, fates.z));
  return Tracer(cell, select(place, select(inNext, atEnd, meetsEnd), crosses), select(tracer.u, -tracer.u, bounces), fate);
}

// Through a step, for q/m = k: in each substep half a move, Boris's push, and the other half. Where one would turn it
// too far, the rest of the step is cut into more.
fn advanced(start: Tracer, k: f32, dt: f32, dither: f32) -> Tracer {
  var tracer = start;
  var left = 1.0;
  var delta = dt;
  for (var taken = 0.0; (left > 0) & (tracer.fate == IN_FLIGHT); taken += 1) {
    var trial = moved(tracer, 0.5 * delta, dither);
    let felt = feel(trial);
    let turn = abs(k) * delta * length(felt.B) * perLorentzFactor(trial.u);
    trial.u = select(trial.u, push(trial.u, felt.E, felt.B, 0.5 * k * delta), trial.fate == IN_FLIGHT);
    let more = floor(left * turn * (1 / MOST_TURN)) + 1;
    let isLost = !all(isFinite(vec4(trial.u, turn))) | ((turn > MOST_TURN) & (taken + more > MOST_SUBSTEPS));
    if (isLost) {
      tracer.fate = LOST;
    } else if (turn > MOST_TURN) {
      delta *= left / more;
      left = more;
    } else {
      tracer = moved(trial, 0.5 * delta, dither);
      left -= 1;
      if (HAS_BODIES) {
        let position = positionOf(tracer.cell, tracer.place);
        let isInBody = bodyAt(array(position.x, position.y, position.z), tracer.cell)[0] != 0;
        tracer.fate = select(tracer.fate, IN_BODY, isInBody & (tracer.fate == IN_FLIGHT));
      }
    }
  }
  return tracer;
}
