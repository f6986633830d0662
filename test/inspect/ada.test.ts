import { join } from "node:path";
import { expect, it } from "vitest";
import { tryBuild } from "../support/build.js";
import { scratchFolder } from "../support/files.js";
import { describeWith } from "../support/peers.js";
import { boundsAndMarks, present } from "./support.js";

const buildAda = (files: Record<string, string>, optimization: string) =>
  tryBuild({}, { inputs: [join(scratchFolder(files), "main.adb")], optimization });

const USES = "with Stack_Bounds; with System; with System.Machine_Code; use System.Machine_Code;";

const ANNOTATED = {
  "fill.adb": `${USES} with Ada.Text_IO;
    procedure Fill (Length : Natural) is
       Text : constant String (1 .. Length) := (others => '-');
    begin
       Asm (Stack_Bounds.Variable, Inputs => Natural'Asm_Input ("i", 2000), Volatile => True);
       Ada.Text_IO.Put_Line (Text);
    end Fill;`,
  "main.adb": `${USES} with Ada.Text_IO; with Fill;
    procedure Main is
       N : Natural := 5 with Volatile;
       procedure Down (Depth : Natural) is
          Hook : access procedure (Length : Natural) := Fill'Access with Volatile;
       begin
          if Depth > 0 then Down (Depth - 1); end if;
          Asm (Stack_Bounds.Calls, Inputs => System.Address'Asm_Input ("i", Fill'Code_Address), Volatile => True);
          Hook (400 * N);
       end Down;
    begin
       Asm (Stack_Bounds.Recursion, Volatile => True,
            Inputs => (System.Address'Asm_Input ("i", Down'Code_Address), Natural'Asm_Input ("i", 6)));
       Ada.Text_IO.Put_Line ("n =" & N'Image & "," & Float (N)'Image & "," & Duration (N)'Image);
       Down (N);
    end Main;`,
};

const PROTECTED = {
  "main.adb": "with Parts; procedure Main is begin Parts.Low.Touch; end Main;",
  "parts.ads": `package Parts is
      protected Low with Priority => 5 is procedure Touch; end Low;
      protected Slow is procedure Wait; end Slow;
      task Worker with Priority => 10;
    end Parts;`,
  "parts.adb": `with Ada.Real_Time;
    package body Parts is
      procedure Pause is begin delay until Ada.Real_Time.Clock; end Pause;
      protected body Low is procedure Touch is null; end Low;
      protected body Slow is procedure Wait is begin Pause; end Wait; end Slow;
      task body Worker is begin loop Slow.Wait; Low.Touch; end loop; end Worker;
    end Parts;`,
};

describeWith(["gnat"], "Ada", () => {
  it("the annotations give a bound that holds", () => {
    const { image, messages } = buildAda(ANNOTATED, "0");
    expect(messages).toBe("");
    const { used, worstCase } = boundsAndMarks(present(image)).named("main");
    expect(used).toBeGreaterThan(2000);
    expect(worstCase).toBeGreaterThanOrEqual(used);
  });

  it("ceiling violations and blocking calls are found, by their Ada names", () => {
    const { messages } = buildAda(PROTECTED, "2");
    expect(messages).toContain(
      "task 'Parts.Worker' calls 'Parts.Low' at priority 10, above its ceiling of 5",
    );
    expect(messages).toContain("the environment task calls 'Parts.Low' at priority 120");
    expect(messages).toMatch(
      /task 'Parts.Worker' can call .*, which blocks, inside a protected action of 'Parts.Slow'/,
    );
  });
});
