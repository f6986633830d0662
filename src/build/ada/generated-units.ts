import { joinPath } from "../../base/files.js";
import { decodeText } from "../../base/text.js";
import type { Board } from "../../board/board.js";
import type { BuildHost } from "../host.js";

const LAYOUT_NAMES = [
  "RTS_TASK_SIZE",
  "RTS_OBJECT_SIZE",
  "RTS_SUSPENSION_SIZE",
  "RTS_CONTEXT_USER",
  "RTS_OBJECT_WAITER",
] as const;

export type KernelLayout = Record<(typeof LAYOUT_NAMES)[number], number>;

/** Read from the one place that defines it. */
export function readKernelLayout(host: BuildHost): KernelLayout {
  const { text } = decodeText(host.files.read(joinPath(host.runtimeFolder, "include/rts/descriptors.inc")));
  const valueOf = (name: string): number => Number(new RegExp(`^\\t${name} = (\\d+)`, "m").exec(text)?.[1]);
  return Object.fromEntries(LAYOUT_NAMES.map((name) => [name, valueOf(name)])) as KernelLayout;
}

/** Ada.Real_Time.Time_Unit must be static, so the clock is compiled in. */
function configuration(board: Board, layout: KernelLayout): string {
  const constants = Object.entries({ Clock_Hz: board.clockHz, ...layout });
  return `package System.Configuration with Pure is
${constants.map(([name, value]) => `   ${name} : constant := ${value};`).join("\n")}
end System.Configuration;
`;
}

/** What the compiler calls for a packed array of components of this size. The U forms are for unaligned ones. */
function packUnit(bits: number, digits: string): string[] {
  const type = `Bits_${digits}`;
  const get = (name: string): string =>
    `function ${name}_${digits} (Arr : Address; N : Natural; Rev_SSO : Boolean) return ${type}`;
  const set = (name: string): string =>
    `procedure ${name}_${digits} (Arr : Address; N : Natural; E : ${type}; Rev_SSO : Boolean)`;
  const specification = `with System.Packing;
package System.Pack_${digits} with Preelaborate is
   type ${type} is mod 2 ** ${bits} with Size => ${bits};
   ${get("Get")} is (${type} (Packing.Get (Arr, N, ${bits}, Rev_SSO)));
   ${set("Set")};
   ${get("GetU")} renames Get_${digits};
   ${set("SetU")} renames Set_${digits};
end System.Pack_${digits};
`;
  const body = `with System.Unsigned_Types;
package body System.Pack_${digits} is
   ${set("Set")} is
   begin
      Packing.Set (Arr, N, ${bits}, Rev_SSO, Unsigned_Types.Long_Long_Unsigned (E));
   end Set_${digits};
end System.Pack_${digits};
`;
  return [specification, body];
}

/** The units of the run time that depend on the board or follow one pattern, by file name. */
export function generatedUnits(board: Board, layout: KernelLayout): Map<string, string> {
  const units = new Map([["s-config.ads", configuration(board, layout)]]);
  for (let bits = 3; bits < 64; bits++) {
    if (Number.isInteger(Math.log2(bits))) continue;
    const digits = String(bits).padStart(2, "0");
    const [specification, body] = packUnit(bits, digits);
    units.set(`s-pack${digits}.ads`, specification).set(`s-pack${digits}.adb`, body);
  }
  return units;
}
