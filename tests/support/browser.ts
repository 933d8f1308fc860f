import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { SOFTWARE_WEBGPU } from "../../bench/chromium.js";
import { launch, scratch, until } from "./cli.js";
import { needing } from "./needs.js";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
export const withChromium = needing(executablePath, "Chromium", "chromium");

/** Serves the app and starts a browser. After each test, its pages must have logged no error and asked no other host. */
export function useApp() {
  const app = { url: "", open };
  const [contexts, complaints] = [[], []];
  let [server, browser] = [];

  async function open({ url = app.url, prepare, ...options } = {}) {
    const context = await browser.newContext(options);
    contexts.push(context);
    context.setDefaultTimeout(120_000);
    context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    context.on("weberror", (error) => complaints.push(String(error.error())));
    context.on(
      "request",
      (request) => /^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || complaints.push(request.url()),
    );
    if (prepare) await context.addInitScript(prepare);
    const page = await context.newPage();
    await page.goto(url);
    await statusHas(page, "t = ");
    return page;
  }

  beforeAll(async () => {
    server = launch(["serve", "--port", "0"]);
    await until(() => server.output.stdout.includes("\n"));
    app.url = /http\S+/.exec(server.output.stdout)[0];
    browser = await chromium.launch({ executablePath, args: [...SOFTWARE_WEBGPU, "--disable-quic"] });
  });
  afterEach(async () => {
    for (const context of contexts.splice(0)) await context.close();
    expect(complaints.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    server.child.kill();
    await browser?.close();
  });
  return app;
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const statusHas = (page, text) => page.getByRole("status").filter({ hasText: text }).waitFor();
export const alertHas = (page, text) => page.getByRole("alert").filter({ hasText: text }).waitFor();
export const editorOf = (page) => page.getByLabel("The case file");

export async function apply(page, text) {
  await editorOf(page).fill(text);
  await press(page, "Apply");
}

export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  const path = scratch(download.suggestedFilename());
  await download.saveAs(path);
  return { path, bytes: readFileSync(path) };
}
