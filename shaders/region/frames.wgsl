// The frame in which a fluid's sums at a node are taken: see moments.wgsl.

struct Frame { u: vec3f, v: vec3f, spread: f32, weight: f32, energy: f32 }

// The nodes are numbered through all the fluids.
fn frameOf(node: u32) -> Frame {
  let at = FRAMES_AT + FRAME_WORDS * node;
  let u = vectorAt(at);
  return Frame(u, u * perLorentzFactor(u), floatAt(at + 3), floatAt(at + 4), floatAt(at + 5));
}
