import { decode } from "../isa/decode.js";
import { hasImmediate, imm22, rd, rs1, simm13 } from "../isa/fields.js";
import { G0 } from "../isa/registers.js";

/** Reads code in order of address and pairs each `sethi` with the `%lo` parts that complete it. */
export class AddressLoads {
  private readonly high = new Map<number, number>();

  /** The address that this instruction forms, if it forms one. */
  next(word: number): number | undefined {
    const instruction = decode(word);
    if (!instruction) return undefined;
    const { name, category, operands } = instruction;
    if (name === "sethi") {
      if (rd(word) !== G0) this.high.set(rd(word), imm22(word) << 10);
      return undefined;
    }
    const completes = ["or", "add", "jmpl", "restore"].includes(name) || operands.includes("memory");
    const high = completes && hasImmediate(word) ? this.high.get(rs1(word)) : undefined;
    if (category === "window") this.high.clear();
    if (category !== "store" && operands.includes("rd")) this.high.delete(rd(word));
    return high === undefined ? undefined : (high + simm13(word)) >>> 0;
  }
}
