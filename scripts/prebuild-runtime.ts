// Assembles each profile's usual run time into dist/runtime/, which spares every build a second or two.
import { assembleRuntime, prebuiltName } from "../src/build/runtime-library.js";
import { NodeBuildHost } from "../src/cli/build-host.js";
import { packagePath } from "../src/cli/host.js";
import { PROFILES, chooseRunTime } from "../src/rts/profiles.js";

const host = new NodeBuildHost();
for (const profile of PROFILES) {
  const runTime = chooseRunTime([], profile);
  host.write(packagePath(`dist/runtime/${prebuiltName(runTime, host)}`), assembleRuntime(runTime, host));
}
