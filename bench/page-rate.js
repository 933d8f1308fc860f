// node bench/page-rate.js [CHROMIUM]: the browser app's speed with the picture on, against that with it off, on SwiftShader.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { SOFTWARE_WEBGPU } from "./chromium.js";

const [ROUNDS, SECONDS] = [3, 6];

const server = spawn(process.execPath, [
  fileURLToPath(new URL("../dist/cli.js", import.meta.url)),
  "serve",
  "--port",
  "0",
]);
const browser = await chromium.launch({
  executablePath: process.argv[2] ?? "/usr/bin/chromium",
  args: SOFTWARE_WEBGPU,
});
try {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
  await page.goto(/http\S+/.exec(await once(server.stdout, "data"))[0]);
  const status = page.getByRole("status");
  const stepNow = async () => Number(/step (\d+)/.exec(await status.textContent())[1]);
  await status.filter({ hasText: "t = " }).waitFor();
  await page.getByRole("button", { name: "Run" }).click();
  await status.filter({ hasText: /step \d\d/ }).waitFor();

  const steps = { on: 0, off: 0 };
  for (let round = 0; round < 2 * ROUNDS; round++) {
    const picture = round % 2 === 0 ? "on" : "off";
    await page.getByLabel("Live picture").setChecked(picture === "on");
    const before = await stepNow();
    await page.waitForTimeout(1000 * SECONDS);
    steps[picture] += (await stepNow()) - before;
  }
  console.log(
    `${await status.textContent()}\nSteps with the picture on: ${steps.on}, off: ${steps.off}, ratio ${(steps.on / steps.off).toFixed(2)}`,
  );
} finally {
  await browser.close();
  server.kill();
}
