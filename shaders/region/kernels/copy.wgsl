// Copies a run of a bank's particles from or to a buffer, which is bound in place of the bins. `job.list` is its first.

@group(1) @binding(4) var<storage, read_write> porch: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn upload(invocation: Invocation) {
  let n = threadNumber(invocation);
  if (n < 2 * job.count) {
    writeQuad(2 * job.list + n, vec4(porch[4 * n], porch[4 * n + 1], porch[4 * n + 2], porch[4 * n + 3]));
  }
}

@compute @workgroup_size(WORKGROUP)
fn download(invocation: Invocation) {
  let n = threadNumber(invocation);
  if (n < 2 * job.count) {
    let quad = readQuad(2 * job.list + n);
    for (var i = 0; i < 4; i++) {
      porch[4 * n + i] = quad[i];
    }
  }
}
