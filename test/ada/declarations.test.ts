// What the tools learn of an Ada program's tasks, objects and handlers.
import { expect, it } from "vitest";
import { footprint } from "../../src/inspect/footprint.js";
import { analyseStacks } from "../../src/inspect/stack/analyse.js";
import { buildFiles, tryFiles } from "../c/harness.js";
import { describeWith } from "../support/peers.js";

const CONTEXT = `with Ada.Real_Time; use Ada.Real_Time; with Ada.Interrupts.Names; use Ada.Interrupts.Names;
  with Ada.Synchronous_Task_Control; use Ada.Synchronous_Task_Control; with Ada.Text_IO; use Ada.Text_IO;`;

/** A program whose one package has these declarations in its body, and these statements. */
const withPackage = (declarations: string, statements = "null;") => ({
  "main.adb": "with On_Board; procedure Main is begin null; end;",
  "on_board.ads": "package On_Board with Elaborate_Body is end;",
  "on_board.adb": `${CONTEXT} package body On_Board is ${declarations} begin ${statements} end;`,
});

const sleeper = (name: string) => `task body ${name} is begin delay until Time_Last; end;`;
const task = (name: string, aspects: string) => `task ${name} with ${aspects}; ${sleeper(name)}`;
const button = (ceiling: string, interrupt: string) => `
  protected Button with Interrupt_Priority => ${ceiling} is
    procedure On_Press with Attach_Handler => ${interrupt};
  end;
  protected body Button is procedure On_Press is begin null; end; end;`;

describeWith(["gnat"], "an Ada program's declarations", () => {
  it.each(["0", "2"])("have Ada names, and values that only elaboration knows, at -O%s", (optimization) => {
    const program = buildFiles(
      withPackage(`
        Count : Natural := 0;
        function Next return Natural is begin Count := Count + 1; return 10 * Count; end;
        task type Worker (Level : Natural := Next) with Priority => Level, Storage_Size => 1504;
        ${sleeper("Worker")}
        task type Sized (Bytes : Natural) with Storage_Size => Bytes;
        ${sleeper("Sized")}
        type Side is (Port, Starboard);
        type Station is record Go : Suspension_Object; Crew : Worker; end record;
        Deck : array (Side, 3 .. 3) of Station;
        package Inner is GPS_Reader : Sized (2400); end;
        ${button("243", "External_Interrupt_1")}`),
      { optimization, requireStackBounds: true },
    );
    expect(program.system).toMatchObject({
      tasks: [
        { name: "On_Board.Deck(Port,3).Crew", priority: 10, stack: { size: 1504 } },
        { name: "On_Board.Deck(Starboard,3).Crew", priority: 20, stack: { size: 1504 } },
        { name: "On_Board.Inner.GPS_Reader", priority: 120, stack: { size: 2400 } },
      ],
      objects: [{ name: "On_Board.Button", ceiling: 243 }],
      interrupts: [{ name: "On_Board.Button.On_Press", level: 3 }],
      suspensionObjects: [{ name: "On_Board.Deck(Port,3).Go" }, { name: "On_Board.Deck(Starboard,3).Go" }],
    });
  });

  it.each([
    ["the board", 5_000_000],
    ["any board", 50_000_000],
  ])("name the task whose stack is too large for %s", (_, size) => {
    const { messages } = tryFiles(withPackage(task("Hungry", `Storage_Size => ${size}`)));
    expect(messages).toMatch(new RegExp(`bytes of RAM[^]*On_Board.Hungry ${size.toLocaleString("en")}`));
  });

  it.each([
    ["a stack below its bound", task("Tight", "Storage_Size => 360"), /On_Board.Tight/],
    ["a ceiling below its interrupt", button("242", "External_Interrupt_1"), /On_Board.Button.*242/],
    ["a handler on the kernel's timer", button("255", "Real_Time_Clock"), /On_Board.Button.On_Press/],
    [
      "a certain ceiling violation",
      `protected Low with Priority => 1 is procedure Touch; end;
       protected body Low is procedure Touch is begin null; end; end;
       task High with Priority => 2; task body High is begin Low.Touch; delay until Time_Last; end;`,
      /On_Board.High.*On_Board.Low/,
    ],
  ])("let the link refuse %s", (_, declarations, message) => {
    const { image, messages } = tryFiles(withPackage(declarations));
    expect([image, messages]).toEqual([undefined, expect.stringMatching(message)]);
  });

  it("warn of what lies beyond an elaboration that waits for a device, which still runs", () => {
    const program = buildFiles(
      withPackage(`
        function Ask return Natural is C : Character; begin Get (C); return Character'Pos (C); end;
        Level : constant Natural := Ask;
        ${task("Patient", "Priority => Level")}
        protected Button with Interrupt_Priority => 255 is
          procedure On_Press with Attach_Handler => External_Interrupt_0;
        end;
        protected body Button is procedure On_Press is begin Put ("pressed"); end; end;`),
    );
    expect(program.messages).toMatch(/not known for 'On_Board.\w+' and 1 more[^]*rts_get_char/);
    expect(program.system.tasks).toMatchObject([
      { name: "On_Board.Patient", priority: undefined, stack: { size: 4096 } },
    ]);
    const { output } = program.run((machine) => {
      machine.sendInput("A", "A");
      machine.raiseInterrupt(2, 500_000);
    });
    expect(output).toBe("pressed");
  });

  it.each(["0", "2"])("bound the strings that a task builds, closely, at -O%s", (optimization) => {
    const program = buildFiles(
      withPackage(`
        type Mode is (Off, Safe_Hold);
        N : Integer := Integer'First with Volatile;
        task Talker;
        task body Talker is
          Text : constant String := N'Image;
          Line : String (1 .. 300) := (others => '.');
        begin
          Put_Line (Text & (if N < 0 then " below " else " above ") & Mode'Val (1 - N mod 2)'Image & Line);
          Put_Line (Line (1 .. 300 + N mod 2) & Boolean'Image (N < 0) & Float'Image (Float (N)) & ';');
          Put_Line ("mode " & Mode'Val (N mod 2)'Image);
          delay until Time_Last;
        end;`),
      { optimization, requireStackBounds: true },
    );
    const { base, size } = program.system.tasks[0].stack;
    let lowest = base + size;
    program.run(({ processor }) => {
      processor.hooks.onInstruction(() => {
        const sp = processor.state.register(14);
        if (sp >= base) lowest = Math.min(lowest, sp);
      });
    });
    const used = base + size - lowest;
    const bound = analyseStacks(program.elf).stacks.find(({ name }) => name === "On_Board.Talker")?.worstCase;
    expect(bound).toBeGreaterThanOrEqual(used);
    // The strings count under every call, though the deepest one comes before they are built.
    expect(bound).toBeLessThan(used + 512);
  });

  it("warn of a handler directly in a task's body, which GNAT drops, and of no other", () => {
    const program = buildFiles(
      withPackage(`N : Natural := 0 with Volatile;
        protected Store is procedure Take; entry Get; private Open : Boolean := True; end;
        protected body Store is
          procedure Take is begin N := N - 1; exception when others => Put ("procedure "); end Take;
          entry Get when Open is begin N := N - 1; exception when others => Put ("entry "); end Get;
        end Store;
        task Careful; task Careless with Priority => 1;
        task body Careful is begin
          Store.Take; Store.Get; -- exception when
          begin N := N - 1; exception when others => Put ("block; exception when"); end;
          delay until Time_Last;
        end Careful;
        task body Careless is begin
          N := N - 1;
        exception
          when others => if N = 0 then begin Put ('"'); end; end if;
        end Careless;`),
    );
    expect(program.messages.match(/^.*warning.*/gm)).toEqual([
      expect.stringMatching(/^on_board.adb:16: .*never entered.*'Careless'/),
    ]);
    expect(program.run()).toMatchObject({
      output: "procedure entry block; exception when",
      raised: "a failed check: on_board.adb:15",
    });
  });

  it("leave a frame unknown if a string's length has no limit", () => {
    const source = `task Talker;
      procedure Say (Text : String) with No_Inline is begin Put_Line ("> " & Text); end;
      task body Talker is begin Say ("a"); Say ("bc"); delay until Time_Last; end;`;
    expect(buildFiles(withPackage(source)).messages).toMatch(/'On_Board.Talker' is unknown.*variable size/);
  });

  it("of a simple tasking program take at most 5 KiB, with all its code and data", () => {
    const program = buildFiles(
      withPackage(`
        protected Signal with Priority => 20 is
          procedure Send;
          entry Wait;
        private
          Sent : Boolean := False;
        end;
        protected body Signal is
          procedure Send is begin Sent := True; end;
          entry Wait when Sent is begin Sent := False; end;
        end;
        task Periodic with Priority => 10;
        task body Periodic is
          Next : Time := Clock;
        begin
          for Beat in 1 .. 3 loop Next := Next + Milliseconds (10); delay until Next; Signal.Send; end loop;
          delay until Time_Last;
        end;
        task Sporadic with Priority => 20;
        task body Sporadic is begin loop Signal.Wait; Put_Line ("beat"); end loop; end;`),
    );
    expect(program.run().output).toBe("beat\n".repeat(3));
    expect(footprint(program.elf)).toBeLessThanOrEqual(5 * 1024);
    expect(["rts_fpu_disabled", "rts_flush_windows"].map((name) => program.symbols.find(name)?.size)).toEqual(
      [12, 4],
    );
  });

  it.each([
    ["fmovs %%f0, %%f1", "ta 3"],
    ["ld [%%sp], %%f0", "mov 3, %%g1; ta %%g1"],
    ["fbne .+8; nop", "mov 2, %%g1; cmp %%g1, 2; te %%g1 + 1"],
  ])("keep the trap handlers that '%s' and '%s' need", (...instructions) => {
    const code = instructions.join("; ");
    const program = buildFiles({
      "main.adb": `with Ada.Real_Time; with System.Machine_Code;
        function Main return Integer is begin
          delay until Ada.Real_Time.Time_First;
          System.Machine_Code.Asm ("${code}", Clobber => "g1, cc", Volatile => True);
          return 7;
        end;`,
    });
    expect([program.system.profile, program.run().status]).toEqual(["ravenscar", 7]);
  });
});
