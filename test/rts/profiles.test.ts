import { describe, expect, it } from "vitest";
import { error } from "../../src/base/diagnostics.js";
import { SECTION_UNDEFINED } from "../../src/elf/model.js";
import { readElf } from "../../src/elf/read.js";
import { chooseRunTime, explainUndefined, type Profile } from "../../src/rts/profiles.js";
import { assembleProgram, linkProgram, runTimeObjects, runTimeOf, type Variant } from "./harness/link.js";

const object = (source: string, name = "a.o", priorities?: number) => ({
  name,
  file: readElf(assembleProgram(source, priorities), name),
});

describe("choosing the run time", () => {
  it.each([
    ["call rts_put_char; call rts_raise; call rts_exit", "zfp"],
    ["environment_task stack=512", "zfp"],
    ["call rts_try", "zfp"],
    ["call rts_clock", "ravenscar"],
    ["task t, body=nothing", "ravenscar"],
    ["suspension_object go", "ravenscar"],
  ])("takes `%s` as %s", (source, profile) => {
    expect(chooseRunTime([object("nop"), object(source)]).profile).toBe(profile);
  });

  it("follows a request", () => {
    expect(chooseRunTime([object("task t, body=nothing")], "extended").profile).toBe("extended");
  });

  it("takes the number of priorities and the restriction from the declarations", () => {
    expect(chooseRunTime([object("rts_no_exceptions; protected p", "a.o", 64)])).toEqual({
      profile: "ravenscar",
      exceptions: false,
      priorities: 64,
    });
  });

  it("refuses objects that disagree on the number of priorities", () => {
    expect(() => chooseRunTime([object("protected p", "a.o", 64), object("protected q", "b.o")])).toThrow(
      "built for 256 priorities, but a.o for 64",
    );
  });

  it.each([15, 4097])("refuses %i priorities", (priorities) => {
    expect(() => chooseRunTime([object("protected p", "a.o", priorities)])).toThrow(
      "must be from 16 to 4096",
    );
  });

  it("refuses the extended profile without exceptions", () => {
    expect(() => chooseRunTime([object("rts_no_exceptions")], "extended")).toThrow("contradicts");
  });

  it("refuses declarations of a later version", () => {
    expect(() => chooseRunTime([object(`RTS_VERSION = 2; protected p`)])).toThrow("of version 2");
  });

  it.each([".word 1, 2", ".word 1, 99; .skip 36", '.word 1, 2; .skip 32; .ascii "no end"'])(
    "refuses the damaged declarations `%s`",
    (data) => {
      expect(() => chooseRunTime([object(`.section .erc32.declarations; ${data}`)])).toThrow("damaged");
    },
  );
});

describe("features outside a profile", () => {
  const linkerError = error("undefined", { span: { file: "main.s", line: 3 } });
  const explain = (symbol: string, variant: Variant) =>
    explainUndefined(symbol, linkerError, runTimeOf(variant));

  it("names the feature, the place and the profile that has it", () => {
    expect(explain("rts_try", "ravenscar")).toMatchObject({
      message:
        "the program uses exception propagation ('rts_try'), which the ravenscar profile does not have",
      span: linkerError.span,
      help: "link with --profile extended",
    });
  });

  it("names the restriction that took exceptions away", () => {
    expect(explain("rts_raise", "unchecked").message).toContain("declares rts_no_exceptions");
  });

  it("leaves other symbols to the linker", () => {
    expect(explain("rts_clok", "zfp")).toBe(linkerError);
  });

  const defined = (variant: Variant) =>
    runTimeObjects(variant)
      .flatMap(({ name, bytes }) => readElf(bytes, name).symbols)
      .filter(({ binding, section }) => binding !== "local" && section !== SECTION_UNDEFINED)
      .map(({ name }) => name);

  it.each<Profile>(["zfp", "ravenscar"])("claims nothing to be missing that %s has", (profile) => {
    expect(defined(profile).filter((name) => explain(name, profile) !== linkerError)).toEqual([]);
  });
});

describe("paying only for what is used", () => {
  const has = (variant: Variant, source: string, symbol: string) =>
    linkProgram(variant, `proc main; ${source}; endproc`).symbols.find(symbol)?.binding === "global";

  it.each([
    ["rts_alarm", "at 5"],
    ["rts_interrupt", "protected p, ceiling=243; attach 3, p, nothing"],
    ["rts_lock", "do rts_lock"],
    ["rts_entry_call", "do rts_entry_call"],
    ["rts_set_true", "do rts_set_true"],
    ["rts_put_char", "say x"],
    ["rts_put_hex", "do rts_put_hex"],
  ])("links %s only for `%s`", (symbol, use) => {
    expect([has("ravenscar", "nop", symbol), has("ravenscar", use, symbol)]).toEqual([false, true]);
  });

  it("gives zfp no kernel, and a program without exceptions no last chance", () => {
    expect(has("zfp", "say x", "rts_kernel")).toBe(false);
    expect(has("unchecked", "do rts_lock; at 5", "rts_last_chance")).toBe(false);
  });
});
