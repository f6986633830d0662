// Memory, strings and the rest of the C library, against JavaScript's.
import { expect, it } from "vitest";
import { run } from "../harness/target.js";
import { lazyLibrary } from "./library.js";

const library = lazyLibrary();

const PATTERN = Uint8Array.from({ length: 104 }, (_, at) => (at * 37 + 11) % 251);
const LENGTHS = [0, 1, 3, 7, 8, 12, 19, 32, 45, 75];
const OFFSETS = [0, 1, 2, 3, 4, 5, 6, 7, 8];

const WORDS = ["", "a", "ab", "abc", "abd", "b", "aab", "abcabd", "\xe9"];
const PAIRS = WORDS.flatMap((a) => WORDS.map((b) => [a, b]));

/** Puts the strings in memory, with bytes that are not zero after them, and gives their addresses. */
function place(...texts: string[]) {
  const { memory } = library();
  library().write(memory, "#".repeat(63));
  return texts.map((text, n) => library().write(memory + 32 * n, text));
}

const signed = ([result]: number[]) => result | 0;
const order = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);
const pointer = (base: number, index: number) => (index < 0 ? 0 : base + index);

export function stringTests() {
  it.each([
    ["memcpy", 512],
    ["memmove", 0],
  ])("%s copies at every alignment, and touches nothing else", (name, distance) => {
    const { memory } = library();
    library().write(memory + distance, PATTERN);
    for (const to of OFFSETS)
      for (const from of OFFSETS)
        for (const length of LENGTHS) {
          library().write(memory, PATTERN);
          expect(library().call(name, memory + to, memory + distance + from, length)[0]).toBe(memory + to);
          const expected = PATTERN.slice().copyWithin(to, from, from + length);
          expect(library().read(memory, PATTERN.length).join()).toBe(expected.join());
        }
  });

  it("memset fills at every alignment with the low byte", () => {
    const { memory } = library();
    for (const to of OFFSETS)
      for (const length of LENGTHS) {
        library().write(memory, PATTERN);
        expect(library().call("memset", memory + to, 0x1fe, length)[0]).toBe(memory + to);
        expect(library().read(memory, PATTERN.length)).toEqual(PATTERN.slice().fill(0xfe, to, to + length));
      }
  });

  it("memcmp finds the first difference within the length, as unsigned bytes", () => {
    const { memory } = library();
    for (const offset of [0, 1])
      for (const changed of OFFSETS)
        for (const length of [0, 3, 4, 8, 9]) {
          const [a, b] = [memory, memory + 64 + offset].map((at) =>
            library().write(at, PATTERN.slice(0, 12)),
          );
          library().write(b + changed, [255, 0]);
          const difference = changed < length ? PATTERN[changed] - 255 : 0;
          expect(signed(library().call("memcmp", a, b, length))).toBe(difference);
        }
  });

  it("strlen, strnlen, strchr, strrchr and memchr search one string", () => {
    for (const text of WORDS) {
      const [at] = place(text);
      expect(library().call("strlen", at)[0]).toBe(text.length);
      expect(library().call("strnlen", at, 2)[0]).toBe(Math.min(text.length, 2));
      for (const character of "ab\xe9\0") {
        const code = character.charCodeAt(0) - 256;
        expect(library().call("strchr", at, code)[0]).toBe(pointer(at, `${text}\0`.indexOf(character)));
        expect(library().call("strrchr", at, code)[0]).toBe(pointer(at, `${text}\0`.lastIndexOf(character)));
        expect(library().call("memchr", at, code, text.length)[0]).toBe(pointer(at, text.indexOf(character)));
      }
    }
  });

  it("strcmp, strncmp, strstr, strspn and strcspn compare two strings", () => {
    for (const [a, b] of PAIRS) {
      const at = place(a, b);
      const span = (inSet: boolean) =>
        `${a}\0`.split("").findIndex((c) => c === "\0" || b.includes(c) !== inSet);
      expect(Math.sign(signed(library().call("strcmp", ...at)))).toBe(order(a, b));
      expect(Math.sign(signed(library().call("strncmp", ...at, 2)))).toBe(
        order(a.slice(0, 2), b.slice(0, 2)),
      );
      expect(library().call("strstr", ...at)[0]).toBe(pointer(at[0], a.indexOf(b)));
      expect(library().call("strspn", ...at)[0]).toBe(span(true));
      expect(library().call("strcspn", ...at)[0]).toBe(span(false));
    }
  });

  it.each<[string, (a: string, b: string) => string]>([
    ["strcpy", (_, b) => `${b}\0`],
    ["stpcpy", (_, b) => `${b}\0`],
    ["strncpy", (_, b) => b.padEnd(3, "\0").slice(0, 3)],
    ["strcat", (a, b) => `${a}${b}\0`],
    ["strncat", (a, b) => `${a}${b.slice(0, 3)}\0`],
  ])("%s writes just what it should", (name, written) => {
    for (const [a, b] of PAIRS) {
      const at = place(a, b);
      expect(library().call(name, ...at, 3)[0]).toBe(at[0] + (name === "stpcpy" ? b.length : 0));
      const expected = written(a, b) + `${a}\0`.padEnd(20, "#").slice(written(a, b).length);
      expect(String.fromCharCode(...library().read(at[0], 20))).toBe(expected);
    }
  });

  it.each([
    ["0", 0],
    [" \t\n42x", 42],
    ["+17", 17],
    ["-2147483648", -2147483648],
    ["- 1", 0],
    ["", 0],
  ])("atoi reads %j", (text, value) => {
    expect(signed(library().call("atoi", ...place(text)))).toBe(value);
  });

  it("putchar, puts and getchar use the console", () => {
    expect([library().call("putchar", 0x141)[0], library().output]).toEqual([0x41, "A"]);
    expect([library().call("puts", ...place("line"))[0], library().output]).toEqual([1, "line\n"]);
    library().machine.sendInput("A", "z");
    expect(library().call("getchar")[0]).toBe(0x7a);
  });

  it("exit halts with its status", () => {
    expect(library().ending("exit", 3).stop).toEqual({ reason: "halted", status: 3 });
  });

  it.each([1, 3, 12])("longjmp returns to setjmp's window from %i frames down", (depth) => {
    const { said } = run(
      "zfp",
      `variable buffer
      proc main
        mov 77, %l5; mov 5, %i1
        do setjmp, buffer
        mov %o0, %l0; show %l0; show %l5
        cmp %l0, 1; be 1f; nop
        subcc %i1, %l0, %o2; set jump, %o1
        call descend; mov ${depth}, %o0
      1: endproc
      leaf jump; mov %o0, %o1; set buffer, %o0; ba,a longjmp`,
    );
    expect(said).toBe("0 77 5 77 1 77");
  });
}
