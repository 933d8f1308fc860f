// Copies a run of a bank's particles from or to a buffer, which is bound in place of the bins.

@group(1) @binding(4) var<storage, read_write> staging: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn upload(invocation: Invocation) {
  let n = threadNumber(invocation);
  if (n < 2 * job.count) {
    writeQuad(2 * job.first + n, vec4(staging[4 * n], staging[4 * n + 1], staging[4 * n + 2], staging[4 * n + 3]));
  }
}

@compute @workgroup_size(WORKGROUP)
fn download(invocation: Invocation) {
  let n = threadNumber(invocation);
  if (n < 2 * job.count) {
    let quad = readQuad(2 * job.first + n);
    for (var i = 0; i < 4; i++) {
      staging[4 * n + i] = quad[i];
    }
  }
}
