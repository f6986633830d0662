import { describe, expect, it } from "vitest";
import { fpuLatency, staticCycles } from "../../src/isa/timing.js";
import { prepare } from "../sim/cpu/program.js";
import { assembleAt } from "../sim/cpu/rig.js";

function words(source: string) {
  const { bytes } = assembleAt(`${source}\n`).segments[0];
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return Array.from({ length: bytes.length / 4 }, (_, index) => view.getUint32(4 * index));
}

describe("the static cost of an instruction", () => {
  it.each([
    ["nop", 1, 2],
    ["retl", 2, 4],
    ["ldd [%o0], %o2", 3, 6],
    ["st %f0, [%o0]", 3, 6],
    ["stb %o1, [%o0]", 6, 9],
    ["fdivd %f0, %f2, %f4", 1, 2],
    ["ld [%o0], %o1; add %o1, 1, %o2", 2, 4],
    ["ld [%o0], %o1; st %o1, [%o0]", 3, 6],
    ["ldd [%o0], %o2; mov %o2, %o4", 2, 4],
    ["call .; mov %o7, %g1", 2, 4],
    ["jmpl %o0, %o1; mov %o1, %g1", 2, 4],
  ])("%s", (source, fast, slow) => {
    const [word, previous] = words(source).reverse();
    expect([staticCycles(word, previous), staticCycles(word, previous, { ramRead: 1, ramWrite: 2 })]).toEqual(
      [fast, slow],
    );
  });

  it("gives an FPop's latency apart", () => {
    expect(words("fsqrtd %f0, %f2; fcmps %f0, %f1; nop; ld [%o0], %f0").map(fpuLatency)).toEqual([
      65, 4, 0, 0,
    ]);
  });
});

// Measured on ESA's VHDL model, beyond what test/probes has.
describe("waiting for the FPU", () => {
  const FMULD = "fmuld %f0, %f2, %f8";
  const FMULS = "fmuls %f4, %f5, %f8";
  it.each([
    ["takes a cycle more straight after a std", 0, `${FMULD}; std %g2, [%g7]; fadds %f4, %f5, %f8`, 13],
    ["takes a cycle more if the FPop ended during a stb", 0, `${FMULS}; stb %g0, [%g7]; st %fsr, [%g7]`, 11],
    [
      "takes a cycle more straight after a swap with a wait state",
      4,
      `${FMULD}; swap [%g7], %o0; st %fsr, [%g7]`,
      16,
    ],
    ["takes two cycles after loading the FSR", 0, `${FMULS}; ld [%g7 + 8], %fsr; fitod %f6, %f8`, 12],
    ["takes a cycle after loading an operand", 0, `${FMULS}; ldd [%g7], %f8; fmovs %f8, %f10`, 12],
    ["starts late behind a fetch's wait state", 9, "fdivs %f4, %f5, %f10; nop; st %fsr, [%g7]", 30],
  ])("%s", (_, waitStates, body, expected) => {
    const { processor, finish, cycles } = prepare(body);
    processor.setWaitStates(waitStates, 8);
    finish();
    expect(cycles()).toBe(expected);
  });
});
