// Takes what a picture shows from the state, without leaving the device: a formula on a line or a plane of cells, the
// flux function whose contours are the field lines, and the extents of both.

struct Picture {
  // The least and greatest value, and the same of the flux function.
  extents: vec4f,
  // For each sample its value, Bx, By and flux function; after those, each column's extents.
  samples: array<vec4f>,
}

@group(1) @binding(3) var<storage, read_write> picture: Picture;

const EMPTY = vec4f(3e38, -3e38, 3e38, -3e38);

fn widened(a: vec4f, b: vec4f) -> vec4f {
  return select(max(a, b), min(a, b), vec4(true, false, true, false));
}

// The job's box is one slab's part of the line or the plane.
@compute @workgroup_size(WORKGROUP)
fn sample(invocation: Invocation) {
  let n = i32(threadNumber(invocation));
  let share = (vec2f(vec2(n % SAMPLES.x, n / SAMPLES.x)) + 0.5) / vec2f(SAMPLES);
  var cell = job.first;
  cell[ACROSS] = i32(share.x * f32(CELLS[ACROSS]));
  cell[UP] = i32(share.y * f32(CELLS[UP]));
  if (n >= SAMPLES.x * SAMPLES.y || any(cell < job.first) || any(cell >= job.first + job.size)) {
    return;
  }
  let w = load(source, cell);
  picture.samples[n] = vec4(formulas(Sample(w, cell, positionOf(cell), job.time, 0, 0))[0], unpack(w).B.xy, 0);
}

// A thread a column: the twin of `fluxFunction` in src/plot/field-lines.ts.
@compute @workgroup_size(WORKGROUP)
fn integrate(invocation: Invocation) {
  let column = i32(threadNumber(invocation));
  if (column >= SAMPLES.x) {
    return;
  }
  let spacing = SPACING.xy * vec2f(CELLS.xy) / vec2f(SAMPLES);
  let middle = SAMPLES.y / 2;
  var start = 0.0;
  for (var i = select(column, 0, DIMENSIONS == 2); i < column; i++) {
    let n = middle * SAMPLES.x + i;
    start -= 0.5 * spacing.x * (picture.samples[n].z + picture.samples[n + 1].z);
  }
  var extents = EMPTY;
  for (var direction = -1; direction <= 1; direction += 2) {
    var flux = start;
    for (var j = middle; j >= 0 && j < SAMPLES.y; j += direction) {
      let n = j * SAMPLES.x + column;
      if (j != middle) {
        flux += 0.5 * f32(direction) * spacing.y * (picture.samples[n].y + picture.samples[n - direction * SAMPLES.x].y);
      }
      picture.samples[n].w = flux;
      let seen = picture.samples[n].xxww;
      extents = select(extents, widened(extents, seen), isFinite(seen));
    }
  }
  picture.samples[SAMPLES.x * SAMPLES.y + column] = extents;
}

@compute @workgroup_size(1)
fn finish() {
  var extents = EMPTY;
  for (var column = 0; column < SAMPLES.x; column++) {
    extents = widened(extents, picture.samples[SAMPLES.x * SAMPLES.y + column]);
  }
  picture.extents = extents;
}
