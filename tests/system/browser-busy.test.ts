/** What the user does while the worker is busy, as it is for seconds on a slow device. Here its requests are held back. */
import { expect, test } from "vitest";
import { parseCase } from "../../src/index.js";
import { editorOf, linkTo, pictureHas, press, statusHas, useApp, withChromium } from "../support/browser.js";
import { PLAIN } from "../support/cases.js";

const STEERED = parseCase(PLAIN, {
  "define.warmth": 0,
  "fluids.ion.heating": "1e-9*warmth",
  "controls.warmth": { min: 0, max: 1 },
  "output.history_every": 2,
  "time.end": 1e5,
}).text;

/** Runs in the page. The device does not matter here, and the CPU reference starts soonest. */
function prepare() {
  delete Navigator.prototype.gpu;
  const send = Worker.prototype.postMessage;
  let held;
  Worker.prototype.postMessage = function (request) {
    if (held) held.push(() => send.call(this, request));
    else send.call(this, request);
  };
  globalThis.hold = () => (held = []);
  globalThis.release = () => (held.forEach((request) => request()), (held = undefined));
}

async function whileBusy(page, actions) {
  await page.evaluate(() => globalThis.hold());
  await actions();
  await page.evaluate(() => globalThis.release());
}

async function type(page, selector, text) {
  await page.locator(selector).fill(text);
  await page.locator(selector).press("Enter");
}

const slide = (page, value = "1") => type(page, '[aria-label="The value of warmth"]', value);
const leaveFor = async (page, text) => {
  await page.evaluate((fragment) => (location.hash = fragment), linkTo(text));
  await expect.poll(() => editorOf(page).inputValue(), { timeout: 120_000 }).toBe(text);
};

async function sharedLook(page) {
  const link = new URL(await page.locator("#link:visible").inputValue());
  return JSON.parse(new URLSearchParams(link.hash.slice(1)).get("look"));
}

/** Sharing waits for all that was asked for before it. */
async function settle(page) {
  await page.locator("#link").evaluate((link) => (link.hidden = true));
  await press(page, "Share a link");
  return sharedLook(page);
}

withChromium("while the worker is busy", () => {
  const app = useApp();
  async function open(text = STEERED) {
    const page = await app.open({ text, prepare });
    await pictureHas(page, "A picture of");
    return page;
  }

  test("Run is for the case that was picked, though that is still being sized", async () => {
    const page = await open();
    await press(page, "Gallery");
    await page.locator(".card").first().waitFor();
    await whileBusy(page, async () => {
      await page.locator('.card:has([src="magnetosphere.png"])').click();
      await press(page, "Run");
    });
    await statusHas(page, /of 60 .*running/);
  });

  test("a slider steers the run that was just started, and not the next case, which gets none of its curves", async () => {
    const page = await open();
    await page.evaluate(() => (location.hash = "example=magnetosphere"));
    await statusHas(page, /of 60 /);
    await page.goBack();
    await statusHas(page, /of 100000 /);
    await whileBusy(page, async () => (await press(page, "Run"), slide(page, "0.5")));
    await settle(page);
    expect(await editorOf(page).inputValue()).toContain('"define.warmth" = 0.5');
    await statusHas(page, /step \d\d.*running/);

    await whileBusy(page, async () => {
      await page.goForward();
      await statusHas(page, "Loading");
      await slide(page);
      // The old run goes on, and adds to its history.
      const frames = await page.locator("#kept").textContent();
      await page.locator("#kept").filter({ hasNotText: frames }).waitFor({ state: "attached" });
    });
    await statusHas(page, /of 60 /);
    await settle(page);
    expect(await editorOf(page).inputValue()).not.toContain("warmth");
    expect(await page.locator("#alert").textContent()).not.toContain("warmth");
    expect(await page.locator("#clear-runs").isVisible()).toBe(false);
  });

  test("Go on does not start the case of a link that is opened next", async () => {
    const page = await open(PLAIN);
    await press(page, "Run");
    await statusHas(page, "finished");
    await whileBusy(page, async () => (await press(page, "Go on"), leaveFor(page, STEERED)));
    await statusHas(page, /of 100000 /);
    await settle(page);
    expect(await page.getByRole("status").textContent()).toContain("step 0 · paused");
  });

  test("a link has the view, though the case is being set up or has not been drawn yet", async () => {
    const page = await open();
    await page.evaluate(() => (globalThis.requestAnimationFrame = () => 0));
    const view = { field: "Ey", probe: [0.25] };
    await whileBusy(page, async () => {
      await leaveFor(page, parseCase(PLAIN, { "lesson.view": view }).text);
      await press(page, "Share a link");
    });
    expect(await sharedLook(page)).toMatchObject(view);
  });

  test("what is typed while a field is on its way stays, and so does a field that is chosen after a view was kept", async () => {
    const page = await open();
    await press(page, "Open with this view");
    await settle(page);
    await whileBusy(page, async () => {
      await type(page, "#formula", "Ey");
      await type(page, "#low", "-7");
      await type(page, "#high", "7");
      await page.locator("#formula").fill("Ey + ");
    });
    await pictureHas(page, "A picture of Ey");
    expect(await page.locator("#formula").inputValue()).toBe("Ey + ");
    await page.locator("#formula").fill("Ey");
    expect(await settle(page)).toMatchObject({ field: "Ey", range: [-7, 7] });
    await slide(page);
    expect((await settle(page)).field).toBe("Ey");
  });
});
