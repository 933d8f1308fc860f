// Where a slab's cells are. They are numbered with x varying fastest, margins included, and that line is folded into
// the rows of a texture, which has a layer for each quad of variables. So any grid fits the limits on its sides.

// One dispatch: the twin of `Job` in src/gpu/commands.ts.
struct Job {
  // The box of cells to work on, by global index.
  first: vec3i,
  // The slab's number on this device.
  slab: u32,
  size: vec3i,
  // The number of the step, modulo 2³¹.
  step: u32,
  // The global index of the first cell that the slab stores.
  origin: vec3i,
  time: f32,
  // For each periodic axis, its length where the slab holds both ends, and 0 where halos stand in for them.
  period: vec3i,
  tau: f32,
  beta: f32,
  @align(16) ending: StepEnding,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(1) @binding(0) var source: texture_storage_2d_array<rgba32float, read>;
@group(1) @binding(2) var destination: texture_storage_2d_array<rgba32float, write>;

fn texelOf(cell: vec3i) -> vec2i {
  let number = dot(cell - job.origin, PITCH);
  return vec2(number & ((1 << ROW_BITS) - 1), number >> ROW_BITS);
}

fn load(state: texture_storage_2d_array<rgba32float, read>, cell: vec3i) -> Packed {
  let texel = texelOf(cell);
  var w: Packed;
  for (var q = 0; q < QUADS; q++) {
    w[q] = textureLoad(state, texel, q);
  }
  return w;
}

fn store(cell: vec3i, w: Packed) {
  let texel = texelOf(cell);
  for (var q = 0; q < QUADS; q++) {
    textureStore(destination, texel, q, w[q]);
  }
}

// Workgroups are dispatched in rows, as one dimension takes only 65,535.
struct Invocation {
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) local: u32,
}

fn groupNumber(invocation: Invocation) -> u32 {
  return invocation.group.x + invocation.group.y * invocation.groups.x;
}

fn threadNumber(invocation: Invocation) -> u32 {
  return groupNumber(invocation) * WORKGROUP + invocation.local;
}

// The n-th cell of a box with this size, from its corner. The slowest axis does not wrap.
fn offsetOf(n: u32, size: vec3i) -> vec3i {
  if (DIMENSIONS == 1) {
    return vec3i(i32(n), 0, 0);
  }
  let sides = vec3u(size);
  let row = n / sides.x;
  let layer = select(0, row / sides.y, DIMENSIONS == 3);
  return vec3i(vec3(n - row * sides.x, row - layer * sides.y, layer));
}

fn cellsOfJob() -> u32 {
  return u32(job.size.x * job.size.y * job.size.z);
}
