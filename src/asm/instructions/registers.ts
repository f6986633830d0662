import { didYouMean } from "../../base/suggest.js";
import { type Register, registersByName } from "../../isa/registers.js";
import { afterBlanks, afterName, isNameStart, PERCENT } from "../source/characters.js";
import { type Scanner, shortened } from "../source/scanner.js";
import { explainForeignRegister } from "./foreign.js";

const BY_NAME = registersByName();

/** Of two ASCII characters, in either case. */
const pairIndex = (first: number, second: number): number => ((first | 0x20) << 7) | second | 0x20;

/** Nearly every register that is written has two characters after the "%", and needs no string to find. */
const BY_PAIR = new Array<Register | undefined>(1 << 14).fill(undefined);
for (const [name, register] of BY_NAME) {
  if (name.length === 3) BY_PAIR[pairIndex(name.charCodeAt(1), name.charCodeAt(2))] = register;
}

/** Reads registers, in either case, and the aliases that `.set` makes for them. */
export class RegisterReader {
  readonly aliases = new Map<string, Register>();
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
      : didYouMean(name, BY_NAME.keys());
    return scanner.fail(`unknown register '${shortened(name)}'`, start, { help });
  }

  private find(start: number): Register | undefined {
    const { text } = this.scanner;
    const code = text.charCodeAt(start);
    if (code === PERCENT) {
      const name = afterBlanks(text, start + 1);
      const end = (this.end = afterName(text, name));
      if (end - name !== 2) return BY_NAME.get(`%${text.slice(name, end).toLowerCase()}`);
      const first = text.charCodeAt(name);
      const second = text.charCodeAt(name + 1);
      return (first | second) < 128 ? BY_PAIR[pairIndex(first, second)] : undefined;
    }
    if (this.aliases.size === 0 || !isNameStart(code)) return undefined;
    return this.aliases.get(text.slice(start, (this.end = afterName(text, start))));
  }
}
