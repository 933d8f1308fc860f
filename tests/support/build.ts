import { execFileSync } from "node:child_process";

/** Tests of the command run what the build makes. */
export default function setup() {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
}
