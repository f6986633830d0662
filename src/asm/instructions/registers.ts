import { didYouMean } from "../../base/suggest.js";
import { type Register, registersByName } from "../../isa/registers.js";
import { afterName, isNamePart, isNameStart, PERCENT } from "../source/characters.js";
import { type Scanner, shortened } from "../source/scanner.js";
import { explainForeignRegister } from "./foreign.js";

/** Register names have two or three characters after the "%", but for %y, which fit in one small integer. */
function keyOf(text: string, start: number, end: number): number {
  let key = 0;
  for (let at = start; at < end; at++) key = key * 128 + (text.charCodeAt(at) | 0x20);
  return key;
}

const LONGEST_NAME = 3;

let byKey: Map<number, Register> | undefined;

/** Reads registers, in either case, and the aliases that `.set` makes for them. */
export class RegisterReader {
  readonly aliases = new Map<string, Register>();
  private readonly byKey = (byKey ??= new Map(
    [...registersByName()].map(([name, register]) => [keyOf(name, 1, name.length), register]),
  ));
  /** Of the register that `find` last found. */
  private end = 0;

  constructor(private readonly scanner: Scanner) {}

  isAlias(name: string): boolean {
    return this.aliases.size > 0 && this.aliases.has(name);
  }

  startsAt(at: number): boolean {
    return this.find(at) !== undefined;
  }

  /** Takes a register if one comes next. */
  read(): Register | undefined {
    const register = this.find(this.scanner.mark());
    if (register) this.scanner.at = this.end;
    return register;
  }

  /** Explains the "%name" that comes next, where an expression cannot have it. */
  refuseInExpression(): never {
    const { scanner } = this;
    const start = scanner.mark();
    if (this.read()) {
      const name = scanner.text.slice(start, scanner.at);
      return scanner.fail(`expected a value, but ${name} is a register`, start, {
        help: "an address is a register plus a register, or a register plus or minus a constant",
      });
    }
    const name = scanner.text.slice(start, (scanner.at = afterName(scanner.text, start + 1))).toLowerCase();
    const foreign = explainForeignRegister(name);
    if (foreign) return scanner.fail(foreign.message, start, { help: foreign.help });
    if (name === "%hi" || name === "%lo")
      return scanner.fail(`${name} needs its operand in parentheses`, start);
    const file = /^%([golir]|c)\d+$/.exec(name)?.[1];
    const help = file
      ? `they run from %${file}0 to %${file}${"rc".includes(file) ? 31 : 7}`
      : didYouMean(name, registersByName().keys());
    return scanner.fail(`unknown register '${shortened(name)}'`, start, { help });
  }

  private find(start: number): Register | undefined {
    const { text } = this.scanner;
    const code = text.charCodeAt(start);
    if (code === PERCENT) {
      let end = start + 1;
      for (let part; isNamePart((part = text.charCodeAt(end))); end++) {
        if (end - start > LONGEST_NAME || part > 127) return undefined;
      }
      this.end = end;
      return this.byKey.get(keyOf(text, start + 1, end));
    }
    if (this.aliases.size === 0 || !isNameStart(code)) return undefined;
    return this.aliases.get(text.slice(start, (this.end = afterName(text, start))));
  }
}
