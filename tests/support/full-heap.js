// For `node --import`: maps a page at the very end of the C heap, as V8's code range lies by chance in a few starts.
import koffi from "koffi";

const [M_TRIM_THRESHOLD, MAP_PRIVATE, MAP_ANONYMOUS, MAP_FIXED_NOREPLACE] = [-1, 0x2, 0x20, 0x100000];
const libc = koffi.load("libc.so.6");
const sbrk = libc.func("intptr_t sbrk(intptr_t)");
const mmap = libc.func("intptr_t mmap(intptr_t, size_t, int, int, int, long)");

// A heap that shrank would have room to grow again.
libc.func("int mallopt(int, int)")(M_TRIM_THRESHOLD, 2 ** 30);
mmap(sbrk(0), 1, 0, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
if (sbrk(4096) !== -1) throw new Error("The heap can still grow.");
