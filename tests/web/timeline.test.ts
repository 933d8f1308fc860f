import { afterEach, expect, test, vi } from "vitest";
import { Timeline } from "../../harness/web/picture/timeline.js";

afterEach(() => vi.unstubAllGlobals());

test.each([true, false])(
  "a click on the timeline of a running case goes back (whole states: %s)",
  async (hasStates) => {
    const control = { addEventListener() {}, style: { setProperty() {} }, valueAsNumber: 1 };
    vi.stubGlobal("document", { getElementById: () => control });
    const shown = [];
    const timeline = new Timeline(
      { recall: async (time) => ({ time }) },
      {
        // A run sends a picture as it stops.
        pause: vi.fn(async () => {}).mockImplementationOnce(async () => timeline.receive({ time: 20 })),
        present: ({ time }, isPast) => shown.push({ time, isPast }),
      },
    );
    timeline.follow({ replay: { times: [0, 10, 20], bytes: 1, mostBytes: 2, hasStates }, time: 20, end: 30 });
    control.oninput();
    await new Promise(setImmediate);
    expect(shown.at(-1)).toEqual({ time: 10, isPast: true });
    expect(timeline.isInPast).toBe(true);
  },
);
