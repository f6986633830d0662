// printf and its kin. printf-cases.txt holds what glibc's snprintf gives for each format and argument.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../../support/files.js";
import { lazyLibrary } from "./library.js";
import { doubleWords, randoms, words } from "./operands.js";

const library = lazyLibrary(".global printf_float");
const withoutFloats = lazyLibrary();

/** An argument is a word, an array of words or a string. */
function format(text: string, ...values: (number | number[] | string)[]) {
  const { memory } = library();
  const args = values.flatMap((value) =>
    typeof value === "string" ? library().write(memory + 128, value) : value,
  );
  const [length] = library().call("sprintf", memory + 256, library().write(memory, text), ...args);
  const result = library().string(memory + 256);
  expect(length).toBe(result.length);
  return result;
}

const READERS: Record<string, (text: string) => number | number[] | string> = {
  int: Number,
  long: (text) => words(BigInt(text), 64),
  double: (text) => doubleWords(Number(text)),
  string: String,
};

export function printfTests() {
  const cases = readFileSync(join(ROOT, "test/rts/support/printf-cases.txt"), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split("|"));

  it.each(Object.keys(READERS))("formats %s arguments as glibc does", (type) => {
    const own = cases.filter(([kind]) => kind === type);
    expect(own.length).toBeGreaterThan(10);
    for (const [, text, argument, expected] of own) {
      expect([text, argument, format(text, READERS[type](argument))]).toEqual([text, argument, expected]);
    }
  });

  it("prints large and small doubles with digits enough to read them back", () => {
    for (const [at, bits] of randoms(64, 20).entries()) {
      const value = Number(bits) * 2 ** (17 * at - 190);
      expect(Number(format("%.17g", doubleWords(value)))).toBe(value);
    }
  });

  it("takes a width and a precision from the arguments, on the stack too", () => {
    expect(format("[%*d|%*d|%.*d|%.*s]", 4, 1, -4, 2, -1, 3, 2, "text")).toBe("[   1|2   |3|te]");
  });

  it("copes with a null string, an unknown letter and a final percent sign", () => {
    expect(format("%s %y %% %", 0)).toBe("(null) y % ");
  });

  it.each([
    [0, "########"],
    [1, "\0#######"],
    [4, "123\0####"],
    [6, "12345\0##"],
  ])("snprintf stays within %i bytes, and gives the whole length", (size, stored) => {
    const { memory } = library();
    const buffer = library().write(memory + 16, "########");
    expect(library().call("snprintf", buffer, size, library().write(memory, "%d"), 12345)[0]).toBe(5);
    expect(String.fromCharCode(...library().read(buffer, 8))).toBe(stored);
  });

  it("printf writes to the console, and without the floating-point part shows a question mark", () => {
    const text = withoutFloats().write(withoutFloats().memory, "%d %8.2f %c");
    const [length] = withoutFloats().call("printf", text, -5, ...doubleWords(1.5), 0x21);
    expect([withoutFloats().output, length]).toEqual(["-5 ? !", 6]);
  });
}
