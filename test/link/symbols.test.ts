import { describe, expect, it } from "vitest";
import { readElf } from "../../src/elf/read.js";
import { archive, def, failure, laidOut, linked, object, RAM, tryLink } from "./harness.js";

describe("definitions", () => {
  it("resolves a call into another object", () => {
    expect(linked(["call f; nop", `${def("f")} retl`]).words(".text")[0]).toBe(0x40000002);
  });

  it("prefers a strong definition to an earlier weak one", () => {
    expect(linked([".weak f; f: nop", `${def("f")} nop`]).address("f")).toBe(RAM + 4);
  });

  it("takes the first of two weak definitions", () => {
    expect(linked([".weak f; f: nop", ".weak f; f: nop"]).address("f")).toBe(RAM);
  });

  it("resolves an undefined weak symbol to zero", () => {
    expect(linked([".weak f; .word f+4"]).words(".text")).toEqual([4]);
  });

  it("keeps local symbols of one name apart", () => {
    expect(linked(["x: .word x", "x: .word x"]).words(".text")).toEqual([RAM, RAM + 4]);
  });

  it("gives a common symbol its largest size and alignment", () => {
    const { section } = linked([".common c,4,32", ".common c,40,4"]);
    expect(section(".bss")).toMatchObject({ size: 40, alignment: 32 });
  });

  it("lets a definition replace a common symbol, and a common symbol a weak one", () => {
    expect(linked([".common c,4,4", `.data; ${def("c")} .word 1`]).names).toEqual([".data"]);
    expect(linked([".data; .weak c; c: .word 1", ".common c,4,4"]).address("c")).toBe(RAM + 8);
  });

  it("sorts common symbols by alignment on request", () => {
    const source = ".common a,1,1; .common b,8,8; .common c,2,2";
    const { address } = linked([source], { sortCommon: "descending" });
    expect(["b", "c", "a"].map(address)).toEqual([RAM, RAM + 8, RAM + 10]);
  });

  it("keeps the first copy of a COMDAT group", () => {
    const copy = (value: number) => `.section .text.f,"axG",@progbits,f,comdat; ${def("f")} .word ${value}`;
    expect(linked([copy(1), copy(2)]).words(".text")).toEqual([1]);
  });

  it("keeps the first copy of a link-once section", () => {
    const copy = (value: number) => `.section .gnu.linkonce.t.f,"ax"; ${def("f")} .word ${value}`;
    expect(linked([copy(1), copy(2)]).words(".text")).toEqual([1]);
  });

  it("wraps references, and reaches the real symbol through __real_", () => {
    const inputs = [".word f", `${def("__wrap_f")} .word __real_f`, `${def("f")} .word f`];
    expect(linked(inputs, { wrap: ["f"] }).words(".text")).toEqual([RAM + 4, RAM + 8, RAM + 8]);
  });

  it("evaluates --defsym expressions, which override objects", () => {
    const { words } = linked([`${def("f")} .word a, b`, `${def("b")}`], { defsyms: { a: "f + 2K", b: 7 } });
    expect(words(".text")).toEqual([RAM + 2048, 7]);
  });

  it("defines the bounds of a section that is named like an identifier", () => {
    const { words } = linked([".word __start_set, __stop_set", '.section set,"a"; .word 1, 2, 3']);
    expect(words(".text")).toEqual([RAM + 8, RAM + 20]);
  });
});

describe("the entry point", () => {
  const source = `nop; ${def("_start")} nop; ${def("other")} nop`;

  it.each([
    [{}, RAM + 4],
    [{ entry: "other" }, RAM + 8],
    [{ entry: "0x2000040" }, RAM + 0x40],
    [{ script: "ENTRY(other)" }, 8],
    [{ script: "ENTRY(other)", entry: "_start" }, 4],
  ])("with %j is %d", (options, entry) => {
    expect(linked([source], options).elf.entry).toBe(entry);
  });

  it("is the first instruction if there is no _start", () => {
    expect(linked(["nop"], { gcSections: true }).elf.entry).toBe(RAM);
  });

  it("warns if the named symbol is missing", () => {
    expect(tryLink([source], { entry: "othre" }).messages).toMatch(
      /warning: the entry symbol 'othre'.*\nhelp: did you mean 'other'/,
    );
  });
});

describe("archives", () => {
  const library = archive("lib.a", {
    "f.o": `${def("f")} .word 1`,
    "g.o": `${def("g")} .word f`,
    "h.o": `${def("h")} .word 3`,
  });

  it("supply only what is needed, including what their own members need", () => {
    expect(linked([".word g", library]).words(".text")).toEqual([RAM + 4, RAM + 8, 1]);
  });

  it("supply nothing for a weak reference", () => {
    expect(linked([".weak h; .word h", library]).words(".text")).toEqual([0]);
  });

  it("supply everything with wholeArchive, and what -u names", () => {
    expect(linked([{ ...library, wholeArchive: true }]).words(".text")).toEqual([1, RAM, 3]);
    expect(linked([library], { undefinedSymbols: ["h"] }).words(".text")).toEqual([3]);
  });

  it("supply the entry point", () => {
    expect(linked([library], { entry: "h" }).words(".text")).toEqual([3]);
  });

  it("supply data, but not a routine, for a common symbol", () => {
    const members = { "d.o": `.data; ${def("d")} .word 5`, "r.o": `.type r,#function; ${def("r")} nop` };
    expect(linked([".common d,4,4; .common r,4,4", archive("lib.a", members)]).names).toEqual([
      ".data",
      ".bss",
    ]);
  });

  it("are not searched for what a later input needs, and the error says so", () => {
    expect(failure([library, ".word h"])).toContain("help: lib.a defines it, but comes too early");
  });

  it("are searched again in a group", () => {
    const caller = archive("caller.a", { "c.o": `${def("c")} .word h` });
    expect(linked([".word c", { group: [library, caller] }]).words(".text")).toEqual([RAM + 4, RAM + 8, 3]);
  });

  it.each(["x", ":libx.a"])("are found by -l%s", (name) => {
    const options = { libraryPaths: ["none", "lib"], files: { "lib/libx.a": library.bytes } };
    expect(linked([".word h", { library: name }], options).address("h")).toBe(RAM + 4);
  });

  it("that are missing are named with the folders searched", () => {
    expect(failure([{ library: "m" }], { libraryPaths: ["lib"] })).toBe(
      "error: cannot find libm.a for -lm\nhelp: looked in lib; add its folder with -L",
    );
  });
});

describe("undefined symbols", () => {
  const source = ".type main,#function\nmain: nop\n call helpr\n nop\n call helpr\n nop\n.size main,.-main";

  it("are shown at their source lines, with a near miss", () => {
    expect(failure([object("main.o", source, true), `${def("helper")} nop`], { files: { "main.s": source } }))
      .toMatchInlineSnapshot(`
      "main.s:3:7: error: undefined symbol 'helpr', used in 'main' (.text+0x4)
          3 |  call helpr
            |       ^~~~~
      main.s:5:7: note: also used in 'main' (.text+0xc)
          5 |  call helpr
            |       ^~~~~
      help: did you mean 'helper'?"
    `);
  });

  it("are shown by object and section without debug data", () => {
    expect(failure([".data; .word 0, x"])).toBe("a.o: error: undefined symbol 'x', used at .data+0x4");
  });

  it("come back as data, with a draft of the image", () => {
    const { undefinedSymbols, diagnostics, draft } = tryLink([source]);
    const referrer = { file: "a.o", section: ".text", symbol: "main" };
    expect(undefinedSymbols).toEqual([
      { name: "helpr", referrers: [referrer, referrer], diagnostic: diagnostics[0] },
    ]);
    expect(draft?.sections[0].size).toBe(20);
  });

  it("point to a local symbol of that name", () => {
    expect(failure([".word f", "f: nop"])).toContain("b.o has a local 'f'");
  });

  it("explain the compiler's support routines", () => {
    expect(failure(["call .umul; nop"])).toContain("'erc32 build' links it");
  });

  it("explain that ld does not link the run time", () => {
    expect(failure(["call rts_exit; nop"])).toContain("'erc32 ld' does not");
  });

  it("are no error in a section that is removed", () => {
    expect(
      linked([`${def("_start")} nop; .section .text.dead,"ax"; call gone`], { gcSections: true }).section(
        ".text",
      ).size,
    ).toBe(4);
  });

  it("are an error if required", () => {
    expect(failure(["nop"], { requiredSymbols: ["x"] })).toBe(
      "error: the required symbol 'x' is not defined",
    );
  });

  it("include one that only a dropped section of the script assigns", () => {
    const script = "SECTIONS { .data : ONLY_IF_RO { x = .; *(.data) } }";
    expect(failure([".data; .word x"], { script })).toContain("undefined symbol 'x'");
  });

  it("are counted after the first twenty", () => {
    const messages = failure([
      Array.from({ length: 50 }, (_, index) => `.word missing${index}`).join("\n"),
    ]).split("\n");
    expect(messages).toHaveLength(21);
    expect(messages[20]).toBe("note: and 30 more undefined symbols");
  });
});

describe("duplicate symbols", () => {
  it("are shown at both source lines", () => {
    expect(failure([object("a.o", `\n${def("f")} nop`, true), object("b.o", `${def("f")} nop`, true)]))
      .toMatchInlineSnapshot(`
      "b.s:1: error: 'f' is defined twice
      a.s:2: note: first defined here, in a.o
      help: remove one definition, or make it local or weak"
    `);
  });

  it("are allowed on request, and the first wins", () => {
    expect(
      linked([`${def("f")} nop`, `${def("f")} nop`], { allowMultipleDefinitions: true }).address("f"),
    ).toBe(RAM);
  });

  it("are no error if they are equal constants", () => {
    expect(linked([".global k; k = 5", ".global k; k = 5"]).address("k")).toBe(5);
    expect(failure([".global k; k = 5", ".global k; k = 6"])).toContain("'k' is defined twice");
  });
});

describe("the symbol table", () => {
  const names = (options = {}) =>
    linked([`${def("f")} here: nop`], options).elf.symbols.map(({ name }) => name);

  it("has each object's locals after its name, then the globals", () =>
    expect(names()).toEqual(["a.o", "here", "f"]));
  it("can lose its locals", () => expect(names({ discardLocals: "all" })).toEqual(["f"]));
  it("can be stripped", () => expect(names({ strip: "all" })).toEqual([]));

  it("leaves out the run time's local constants", () => {
    const { address } = linked([{ ...object("unit.o", "K = 5; here: nop"), runtime: true }]);
    expect([address("K"), address("here")]).toEqual([undefined, RAM]);
  });

  it("gives an alias the type of its routine", () => {
    const { elf } = laidOut("alias = f;", [`.type f,#function; ${def("f")} nop`]);
    expect(elf.symbols.find(({ name }) => name === "alias")).toMatchObject({ type: "function", section: 0 });
  });
});

describe("a partial link", () => {
  const sources = [
    `${def("_start")} call f; nop; .data; d: .word d, outside; .common c,8,8`,
    `${def("f")} set l, %o0; .data; l: .word c; .section .text.g,"axG",@progbits,g,comdat; ${def("g")} .word l`,
  ];
  const last = `${def("outside")} .word g; .section .text.g,"axG",@progbits,g,comdat; ${def("g")} .word 9`;

  it("then links to the same code and data as its parts", () => {
    const partial = {
      name: "part.o",
      bytes: tryLink(sources, { relocatable: true }).image ?? new Uint8Array(),
    };
    const [joined, direct] = [linked([partial, last]), linked([...sources, last])];
    expect(readElf(partial.bytes, "part.o").type).toBe("object");
    for (const name of [".text", ".data"]) expect(joined.hex(name)).toBe(direct.hex(name));
  });
});
