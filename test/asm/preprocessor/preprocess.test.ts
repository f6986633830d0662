import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { preprocess } from "../../../src/asm/preprocessor/preprocess.js";
import { memoryFiles } from "../../../src/base/files.js";
import { renderDiagnostic } from "../../../src/base/render-diagnostic.js";
import { scratchFolder, utf8 } from "../../support/files.js";
import { describeWith, gcc } from "../../support/peers.js";

const run = (text, files = {}, options = {}) =>
  preprocess({ name: "a.S", bytes: utf8(text) }, { files: memoryFiles(files), ...options });
const messages = (text, files = {}) => run(text, files).diagnostics.map((each) => renderDiagnostic(each));
const tidy = (text) =>
  text
    .split("\n")
    .map((line) => line.trim().replace(/\s+/g, " "))
    .filter((line) => line !== "" && !line.startsWith("#"));

const HEADERS = {
  "once.h": "#pragma once\nonce __INCLUDE_LEVEL__\n",
  "one/x.h": '#include "beside.h"\n#include_next <x.h>\n',
  "one/beside.h": "beside __FILE__ __LINE__\n",
  "two/x.h": "second\n",
};

const CASES = {
  "object-like macros": "#define A 1\n#define B A + A\n mov B, %o0\n#undef A\nB",
  "self reference": "#define a b + a\n#define b a\na b\n#define f(x) x f\nf(f)(1)",
  "a name without brackets": "#define f(x) x\nf + f (2)\nf\nnext",
  "arguments over lines": "#define f(a, b) b a\nf(1,\n 2) tail\nf\n(3, (4, 5))",
  "a call completed by what follows": "#define f(x) [x]\n#define g f\ng(1) g (g)(2)",
  stringifying: `#define s(x) #x\n#define xs(x) s(x)\n#define N 4\ns( a  "b\\n" 'c' ) xs(N) s() s(N)`,
  pasting: "#define c(a, b) a ## b\n#define ab 7\nc(a, b) c(, x) c(y, ) c(,) c(1, f) c(c, )(a, b)",
  "pasting three": "#define t(a, b, c) [a ## b ## c]\nt(1,,3) t(,,3) t(1,2,) t(,,)",
  "pasting a register or label": "#define r(n) %l ## n\n#define L(n) .L ## n\nr(3) L(x):",
  variadics: "#define v(a, ...) a: __VA_ARGS__\n#define n(r...) (r)\nv(1) v(1, 2, 3) n() n(a, b)",
  "the GNU comma": "#define v(a, ...) f(a, ## __VA_ARGS__)\nv(1) v(1,) v(1, 2)",
  __VA_OPT__: "#define E\n#define v(a, ...) f(a __VA_OPT__(, (x) __VA_ARGS__))\nv(1) v(1, E) v(1, 2)",
  "section flags in a macro": '#define S(n) .section n, #alloc, #execinstr\nS(".text")',
  "neighbours stay apart": "#define i(x) x\ni(a)b i(-)-1 i(1)f %i(l0) i(x):",
  comments: 'a /* one */ b // two\nc /* long\n one */ d\n.ascii "/* no */"\n# remark\ne',
  apostrophes: "#define A 1\n nop ! don't touch A\n mov 'A', A",
  "continued lines": "#define M(x) \\\n  nop; \\  \n  x\nM(ret)\nspl\\\nit",
  conditionals:
    "#if 0\n#if 1/0\na\n#else\nb\n#endif\n#elif defined X\nc\n#elif !defined(Y)\nd\n#else\ne\n#endif",
  "defined from a macro": "#define X\n#define T defined(X) && 1\n#if T\nyes\n#endif",
  "unsigned comparison": "#if -1 < 0u\na\n#endif\n#if -1 < 0 && '\\n' == 012 && (0 && 1/0) == 0\nb\n#endif",
  includes: '#include "once.h"\n#include "./once.h"\n#define H <x.h>\n#include H',
  __has_include: '#if __has_include(<x.h>) && !__has_include("none.h")\nyes\n#endif',
  "built-in macros": '__LINE__ __FILE__ __COUNTER__ __COUNTER__\n#line 70 "b.S"\n__LINE__ __FILE__',
  "predefined macros": "__sparc__ __ASSEMBLER__ __ELF__ __BYTE_ORDER__ [__USER_LABEL_PREFIX__] __sparc_v8__",
  flags: "ONE TWO F(3) GONE",
};

describeWith(["gcc"], "gives what GCC gives for", () => {
  function compare(text) {
    const folder = scratchFolder({ ...HEADERS, "a.S": `${text}\n` });
    const flags = ["-Ione", "-Itwo", "-DONE", "-DTWO=2", "-DF(x)=x*x", "-DGONE", "-UGONE"];
    const ours = run(text, HEADERS, {
      includePaths: ["one", "two"],
      defines: ["ONE", "TWO=2", "F(x)=x*x", "GONE"],
      undefines: ["GONE"],
    });
    expect(ours.diagnostics).toEqual([]);
    expect(tidy(ours.text)).toEqual(tidy(gcc(["-E", "-P", "-w", ...flags, "a.S"], folder)));
  }

  it.each(Object.entries(CASES))("%s", (_, text) => compare(text));

  it("random conditions", () => {
    const operators = "* + - < > <= >= == != & ^ | && ||".split(" ");
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 5, depthSize: "large" },
        fc.constantFrom(
          "0",
          "1",
          "7u",
          "010",
          "0x7fffffffffffffff",
          "0xffffffffffffffff",
          "'a'",
          "TWO",
          "none",
        ),
        fc.tuple(fc.constantFrom("-", "~", "!"), tie("value")).map((parts) => parts.join(" ")),
        fc.tuple(tie("value"), fc.constantFrom(...operators), tie("value")).map((parts) => parts.join(" ")),
        fc
          .tuple(tie("value"), fc.constantFrom("/ 3", "% 5u", ">> 3", "<< 62"))
          .map((p) => `(${p.join(" ")})`),
        fc.tuple(tie("value"), tie("value"), tie("value")).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      ),
    }));
    const conditions = fc.sample(value, { seed: 3, numRuns: 600 });
    compare(conditions.map((condition, at) => `#if ${condition}\nholds ${at}\n#endif`).join("\n"));
  });
});

it("gives each line its origin", () => {
  const { origins, dependencies } = run('/* a\n b */ x\n#include "h.h"\nM', { "h.h": "#define M 1\ny" });
  expect(origins.map(({ inclusion, line }) => `${inclusion.file}:${line}`)).toEqual([
    "a.S:2",
    "h.h:2",
    "a.S:4",
  ]);
  expect(origins[1].inclusion.includedAt.line).toBe(3);
  expect(origins[2].expansion.macros).toEqual([{ name: "M", file: "h.h", line: 1 }]);
  expect(dependencies).toEqual(["h.h"]);
});

it("reads forced includes in order, before the source", () => {
  const { text } = run("c", { "a.h": "a", "b.h": "b" }, { forcedIncludes: ["a.h", "b.h"] });
  expect(text).toBe("a\nb\nc\n");
});

describe("reports", () => {
  it.each([
    ["#if 1\nx", "a.S:1:1: error: this has no #endif"],
    ["#endif", "there is no #if"],
    ["#if 1\n#else\n#else\n#endif", "a.S:3:1: error: this #if has already had its #else"],
    ["#if 1 +\n#endif", "expected a value in this condition, but found the end of the line"],
    ["#if 1 / 0\n#endif", "divides by zero"],
    ["#define f(a) a\n f(1, 2)", "a.S:2:2: error: 'f' takes 1 argument, not 2"],
    ["#define f(a) a\nf(1", "have no ')'"],
    ["#define f(a, ) a", "expected a parameter name"],
    ["#define 3", "a.S:1:9: error: expected a macro name"],
    ["#define A 1\n#define A 2", "warning: 'A' is defined again"],
    ["x /* open\n", "a.S:1:3: error: this comment is never closed"],
    ['#include "no.h"', "cannot find 'no.h'"],
    ["#error wrong board", "error: wrong board"],
    ["#defien A 1", "did you mean '#define'?"],
  ])("%j", (text, message) => {
    expect(messages(text)).toEqual([expect.stringContaining(message)]);
  });

  it("all errors in one run, each with its include chain", () => {
    const [first, second] = messages('\n#include "h.h"\n#error two', { "h.h": "#error one" });
    expect(first).toMatch(/^h\.h:1:1: error: one[^]*a\.S:2: note: included from here/);
    expect(second).toContain("error: two");
  });
});

describe("refuses", () => {
  const levels = (line) => Array.from({ length: 60 }, (_, n) => line(n)).join("\n");

  it.each([
    ["a header that includes itself", '#include "self.h"', "nested more than 200 deep"],
    ["doubling macros", `${levels((n) => `#define m${n} m${n + 1} m${n + 1}`)}\nm0`, "running away"],
    [
      "doubling tokens",
      `#define c(a) a##a\n#define d(a) c(a)\n${"d(".repeat(40)}x${")".repeat(40)}`,
      "a token of over",
    ],
    ["deep arguments", `#define f(a) a\n${"f(".repeat(900)}${")".repeat(900)}`, "nested more than 256"],
    ["deep conditions", `#if ${"(".repeat(9000)}\n#endif`, "nested more than 256"],
  ])("%s", (_, text, message) => {
    const files = { "self.h": '#include "self.h"\n#include "self.h"' };
    expect(messages(text, files)).toEqual([expect.stringContaining(message)]);
  });
});

it("answers any jumble of tokens with text or diagnostics", () => {
  const pieces =
    "#define #if #else #endif #include #line f f( a ( ) , # ## ... __VA_OPT__( defined ' \" /* */ \\ 1 ? :";
  const piece = fc.constantFrom(...pieces.split(" "), "\n", "\n", "\n#define f(a,...)");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30, size: "max" }), (parts) => {
      const { text, origins } = run(parts.join(" "));
      expect(text.split("\n").length - 1).toBe(origins.length);
    }),
    { seed: 11, numRuns: 1500 },
  );
});
