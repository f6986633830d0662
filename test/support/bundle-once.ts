import { execFileSync } from "node:child_process";

/** End-to-end tests run the command as it ships, so it is bundled before any test starts. */
export default function setup() {
  execFileSync(process.execPath, ["scripts/bundle.js"], { stdio: "inherit" });
}
