// A place in f32 moves by whole parts of a cell. Rounding to the nearest would stop a slow particle, or hurry it, so a
// move is rounded up with the chance of its fraction. Over the steps, a particle's chances are spread evenly from 0 to 1.

fn ditherOf(id: u32, step: u32) -> f32 {
  return f32(i32((id * 0xc13fa9a9 + step * 0x9e3779b9) >> 8)) * 0x1p-24;
}
