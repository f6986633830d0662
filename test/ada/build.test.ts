// Finding, compiling, caching and binding.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { build } from "../../src/build/build.js";
import { NodeBuildHost } from "../../src/cli/build-host.js";
import { Built, buildFiles, tryFiles, utf16 } from "../c/harness.js";
import { erc32 } from "../support/cli.js";
import { scratchFolder } from "../support/files.js";
import { describeWith } from "../support/peers.js";

const GREETING = {
  "main.adb":
    "with Ada.Text_IO; with Words;\nprocedure Main is\nbegin\n   Ada.Text_IO.Put (Words.Hello);\nend Main;\n",
  "words.ads": "package Words is\n   function Hello return String;\nend Words;\n",
  "words.adb": 'package body Words is\n   function Hello return String is ("héllo");\nend Words;\n',
};

/** Notes each source that is compiled. */
class WatchedHost extends NodeBuildHost {
  readonly compiled: string[] = [];

  override run(program: string, args: string[], options?: { cwd?: string }) {
    const source = /^sources\d+\/(.*)/.exec(args[args.length - 1]);
    if (source) this.compiled.push(source[1]);
    return super.run(program, args, options);
  }
}

describeWith(["gnat"], "building Ada", () => {
  it("compiles only what a change affects, and writes nothing beside the sources", () => {
    const folder = scratchFolder(GREETING);
    const rebuild = (name?: string, text = "") => {
      if (name) writeFileSync(join(folder, name), text);
      const host = new WatchedHost();
      const { image = new Uint8Array() } = build({ inputs: [join(folder, "main.adb")] }, host);
      host.dispose();
      return [new Built(image, "").run().output, ...host.compiled];
    };
    expect(rebuild()).toEqual(["héllo", "main.adb", "words.adb"]);
    expect(readdirSync(folder).sort()).toEqual(Object.keys(GREETING).sort());
    expect(rebuild()).toEqual(["héllo"]);
    expect(rebuild("words.adb", GREETING["words.adb"].replace("héllo", "hi"))).toEqual(["hi", "words.adb"]);
    expect(rebuild("words.ads", `-- new\n${GREETING["words.ads"]}`)).toEqual(["hi", "main.adb", "words.adb"]);
    expect(rebuild("gnat.adc", "pragma Ada_2012;")).toEqual(["hi", "main.adb", "words.adb"]);
    expect(rebuild("gnat.adc", "pragma Ada_2022;")).toEqual(["hi", "main.adb", "words.adb"]);
  });

  it("gives one image, wherever the sources are, however they were saved, and with --save-temps", () => {
    const imageOf = (files: Record<string, string | Uint8Array>, ...flags: string[]) => {
      const moved = Object.entries(files).map(([name, text]) => [`à b/${name}`, text] as const);
      const cwd = join(scratchFolder(Object.fromEntries(moved)), "à b");
      expect(erc32(["build", "main.adb", "-o", "a.elf", ...flags], { cwd }).stderr).toBe("");
      return { cwd, image: readFileSync(join(cwd, "a.elf")) };
    };
    const { cwd, image } = imageOf(
      {
        "main.adb": `\ufeff${GREETING["main.adb"].replaceAll("\n", "\r\n").trimEnd()}`,
        "words.ads": utf16(GREETING["words.ads"]),
        "words.adb": Buffer.from(GREETING["words.adb"], "latin1"),
      },
      "--save-temps",
    );
    expect(image.equals(imageOf(GREETING).image)).toBe(true);
    expect(readFileSync(join(cwd, "a.temps/main.adb.dg"), "utf8")).toMatch(
      /-- 4: .*Put[^]*ada__text_io__put/,
    );
    expect(readdirSync(join(cwd, "a.temps"))).toEqual(
      expect.arrayContaining(["words.s", "words.o", "b~program.adb"]),
    );
  });

  it("finds children, subunits and generics, in -I folders and under any case", () => {
    const files = {
      "MAIN.ADB": `with Lib.Twice; with ERC32; procedure Main is
        function Base return Integer is separate;
        function Double is new Lib.Twice (Integer);
        begin ERC32.Halt (Double (Base)); end Main;`,
      "main-base.adb": "separate (Main) function Base return Integer is begin return 21; end;",
      "lib/Lib.ads": "package Lib is end Lib;",
      "lib/lib-twice.ads": "generic type T is range <>; function Lib.Twice (X : T) return T;",
      "lib/lib-twice.adb": "function Lib.Twice (X : T) return T is begin return 2 * X; end;",
    };
    const program = buildFiles(files, { includePaths: ["lib"] });
    expect([program.run().status, program.system.profile]).toEqual([42, "zfp"]);
  });

  it.each([
    [
      "a Ravenscar violation",
      "procedure Main is\nbegin\n\tdelay 1.0;\nend Main;",
      /^main\.adb:3:2: error: violation of .*restriction "No_Relative_Delay"[^]*help: .*delay until/,
    ],
    [
      "a missing unit",
      "with Gone; procedure Main is begin null; end;",
      /^main\.adb:1:6: error: file "gone.ads" not found/,
    ],
    [
      "a unit that the run time leaves out",
      "with Ada.Strings.Unbounded; procedure Main is begin null; end;",
      /^main\.adb:1:6: error: "Ada.Strings" is not a predefined[^]*help: .*docs\/c-and-ada\.md/,
    ],
    [
      "an allocator",
      "procedure Main is P : access Integer := new Integer with Volatile; begin null; end;",
      /__gnat_malloc[^]*help: .*no heap/,
    ],
  ])("%s is explained", (_, source, message) => {
    const { image, messages } = tryFiles({ "main.adb": source });
    expect([image, messages]).toEqual([undefined, expect.stringMatching(message)]);
  });

  it("--profile zfp makes the compiler refuse tasking", () => {
    const source = "with Ada.Real_Time; procedure Main is begin delay until Ada.Real_Time.Clock; end;";
    expect(tryFiles({ "main.adb": source }, { profile: "zfp" }).messages).toMatch(
      /"No_Delay" at rts-sources[^]*help: .*--profile ravenscar/,
    );
  });

  it("takes letters beyond ASCII in names and character literals", () => {
    const program = buildFiles({
      "main.adb": "with P; procedure Main is begin null; end;",
      "p.ads": "package P is task Tâche; end; -- l'été",
      "p.adb": Buffer.from(
        `with ERC32; package body P is Größe : constant := Character'Pos ('é');
         task body TÂCHE is begin ERC32.Halt (Größe); end; end;`,
        "latin1",
      ),
    });
    expect([program.run().status, program.system.tasks[0].name.toLowerCase()]).toEqual([0xe9, "p.tâche"]);
  });

  it("warns of a handler that is never entered, and of checks that none covers only on request", () => {
    const files = {
      "main.adb": `with System.Machine_Reset; procedure Main is N : Integer := 1 with Volatile; begin
          N := N + 1;
          begin N := 0; exception when Program_Error => N := 1; end;
          System.Machine_Reset.Stop;
        end;`,
    };
    const program = buildFiles(files);
    expect(program.messages.match(/^main.adb:\d+/gm)).toEqual(["main.adb:3"]);
    expect([program.messages, program.run().status]).toEqual([expect.stringMatching(/never be entered/), 0]);
    expect(tryFiles(files, { adaFlags: ["-gnatw.x"] }).messages).toMatch(/^main.adb:2:/m);
  });

  it("has Text_IO for the long types, and Put with a file", () => {
    const program = buildFiles({
      "main.adb": `with Ada.Text_IO; use Ada.Text_IO;
        with Ada.Long_Float_Text_IO, Ada.Long_Integer_Text_IO, Ada.Long_Long_Integer_Text_IO;
        procedure Main is
          type Byte is mod 256; type Money is delta 0.01 digits 4;
          package B is new Modular_IO (Byte); package M is new Decimal_IO (Money);
          package D is new Fixed_IO (Duration); package E is new Enumeration_IO (Boolean);
        begin
          Ada.Long_Float_Text_IO.Put (Standard_Output, 2.5, 2, 1, 0);
          Ada.Long_Integer_Text_IO.Put (Standard_Output, -5, 3);
          Ada.Long_Long_Integer_Text_IO.Put (Long_Long_Integer'First, 21);
          B.Put (Standard_Output, 255, 7, 16); M.Put (Standard_Output, 1.25, 2);
          D.Put (Standard_Output, 0.5, 2, 2); E.Put (Standard_Output, True, Set => Lower_Case);
        end;`,
    });
    expect(program.run().output).toBe(" 2.5 -5 -9223372036854775808 16#FF# 1.25 0.50true");
  });

  it("says when a package has no body", () => {
    const files = {
      "main.adb": "with P; procedure Main is begin null; end;",
      "p.ads": "package P is procedure Q; end;",
    };
    expect(tryFiles(files).messages).toMatch(/failed on 'p.ads'[^]*cannot generate code[^]*help: .*body/);
  });

  it("refuses two main subprograms", () => {
    const files = { "a.adb": "procedure A is begin null; end;", "b.adb": "procedure B is begin null; end;" };
    expect(tryFiles(files, { inputs: Object.keys(files) }).messages).toMatch(/both 'a.adb' and 'b.adb'/);
  });

  it("a C main and a C task can use an Ada package", () => {
    const files = {
      "main.c": `#include <ravenscar.h>
        void adainit(void), greet(void);
        void elaborate(void) { adainit(); }
        static void body(void) { greet(); rts_exit(0); }
        RTS_TASK(helper, 9, 2048, body);
        int main(void) { greet(); }`,
      "part.ads": "package Part is procedure Greet with Export, Convention => C; end Part;",
      "part.adb": `with Ada.Task_Identification; use Ada.Task_Identification; with Ada.Text_IO;
        package body Part is
          procedure Greet is begin Ada.Text_IO.Put_Line (Image (Current_Task)); end;
        begin Ada.Text_IO.Put_Line ("elaborated"); end Part;`,
    };
    expect(buildFiles(files, { inputs: ["main.c", "part.ads"] }).run().output).toBe(
      "elaborated\nmain\nhelper\n",
    );
  });

  it("a program's own last-chance handler gets failed checks and the kernel's errors", () => {
    const program = buildFiles({
      "main.adb": `with Ada.Text_IO; with Ending;
        procedure Main is C : Character; begin
          Ada.Text_IO.Get (C); C := Character'Pred (C); end Main;`,
      "ending.ads": `with System; package Ending is
        task Brief with Priority => 1;
        procedure Handler (Message : System.Address; Line : Integer)
          with Export, Convention => C, External_Name => "__gnat_last_chance_handler", No_Return;
        end Ending;`,
      "ending.adb": `with ERC32; package body Ending is
        task body Brief is begin null; end Brief;
        procedure Handler (Message : System.Address; Line : Integer) is
          procedure Put (Text : System.Address) with Import, External_Name => "rts_put_string";
        begin Put (Message); ERC32.Halt (Line); end Handler;
        end Ending;`,
    });
    const ending = (input: string) => program.run((machine) => machine.sendInput("A", input));
    expect(ending("\0")).toMatchObject({ output: "main.adb", status: 3 });
    expect(ending("a")).toMatchObject({ output: "the task returned", status: 0 });
  });
});
