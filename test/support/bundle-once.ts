import { execFileSync } from "node:child_process";

/** End-to-end tests run the command as it ships, so it is bundled before any test starts. */
export default function setup() {
  for (const script of ["scripts/bundle.js", "scripts/warm-caches.js"]) {
    execFileSync(process.execPath, [script], { stdio: "inherit" });
  }
}
