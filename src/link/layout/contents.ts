/** Lays out the inside of one output section, and makes assignments. */
import { alignUp } from "../../base/bytes.js";
import { error } from "../../base/diagnostics.js";
import { hex } from "../../base/units.js";
import { SHF_ALLOC, SHF_WRITE } from "../../elf/constants.js";
import { type Assignment, DOT, type Expression, partsOf } from "../script/syntax.js";
import { absoluteOf, type InputSection, type Link, type OutputSection } from "../state.js";
import type { Evaluator } from "./evaluate.js";

const ZEROS = new Uint8Array(0);

function bigEndian(value: bigint, size: number): Uint8Array {
  return Uint8Array.from({ length: size }, (_, index) =>
    Number((value >> BigInt(8 * (size - 1 - index))) & 0xffn),
  );
}

export class ContentsLayout {
  /** The last section that takes memory; a symbol set from the location counter after it is shown in it. */
  private previous: OutputSection | undefined;

  constructor(
    private readonly link: Link,
    private readonly evaluator: Evaluator,
    private readonly pass: number,
  ) {}

  /** Gives a symbol its value, or moves the location counter. */
  assign({ name, value, hidden, span }: Assignment): void {
    const { evaluator } = this;
    const result = evaluator.evaluate(value);
    if (!result) return;
    const base = result.base === "number" ? (evaluator.section ?? "absolute") : result.base;
    if (name === DOT) {
      const target = Number(absoluteOf({ value: result.value, base }));
      if (target >= evaluator.dot || !evaluator.section) evaluator.dot = target;
      else
        evaluator.problems.push(
          error(`the location counter cannot move backwards, from ${hex(evaluator.dot)} to ${hex(target)}`, {
            span,
          }),
        );
      return;
    }
    const symbol = this.link.symbols.intern(name);
    const followsDot =
      !evaluator.section && partsOf(value).some((part) => part.kind === "symbol" && part.name === DOT);
    const isHere = followsDot && value.kind !== "call" && result.value === BigInt(evaluator.dot);
    const home = base !== "absolute" ? base : isHere ? this.previous : undefined;
    symbol.assigned = { value: result.value, base, pass: this.pass, home };
    if (hidden) symbol.hidden = true;
  }

  /** A hexadecimal number is a pattern of as many bytes as it has digits for; anything else gives four. */
  private fillPattern(expression: Expression | undefined): Uint8Array {
    if (!expression) return ZEROS;
    const digits = expression.kind === "number" ? expression.hexDigits : undefined;
    if (digits) return bigEndian(BigInt(`0x${digits}`), Math.ceil(digits.length / 2));
    return bigEndian(this.evaluator.evaluate(expression)?.value ?? 0n, 4);
  }

  /** Sets the section's size, its fillers and its inputs' offsets. Its address is already set. */
  layOut(output: OutputSection, inputAlignment: number | undefined): void {
    const { evaluator } = this;
    const { address, description } = output;
    let pattern = this.fillPattern(description.fill);
    const isReadOnly = description.type === "readonly" || output.name === ".text";
    let end = address;
    const padTo = (target: number): void => {
      if (target > end)
        output.fillers.push({ kind: "padding", offset: end - address, size: target - end, pattern });
      end = target;
    };
    const append = (input: InputSection): void => {
      if (!input.vanished) padTo(alignUp(end, inputAlignment ?? input.elf.alignment));
      // As an integer: a field that turns into a float makes V8 rebuild every section.
      input.offset = (end - address) >>> 0;
      end += input.size;
    };
    output.fillers = [];
    for (const item of output.items) {
      // The value of a data statement is worked out as if it stood outside the section.
      evaluator.section = item.kind === "data" ? undefined : output;
      evaluator.dot = end;
      if (item.kind === "inputs") {
        item.sections.forEach(append);
      } else if (item.kind === "data") {
        const result = evaluator.evaluate(item.value);
        output.fillers.push({
          kind: "data",
          offset: end - address,
          size: item.size,
          pattern: bigEndian(result ? absoluteOf(result) : 0n, item.size),
        });
        end += item.size;
      } else if (item.kind === "fill") {
        pattern = this.fillPattern(item.value);
      } else if (item.kind === "assertion") {
        evaluator.evaluate(item);
      } else {
        this.assign(item);
        // Space that only the script reserves, such as a stack, takes memory too.
        if (evaluator.dot > end && description.type !== "noalloc" && !(output.flags & SHF_ALLOC))
          output.flags |= SHF_ALLOC | (isReadOnly ? 0 : SHF_WRITE);
        padTo(evaluator.dot);
      }
    }
    evaluator.section = undefined;
    output.size = end - address;
    if (output.size > 0 && output.flags & SHF_ALLOC) this.previous = output;
  }
}
