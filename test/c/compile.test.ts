import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { erc32 } from "../support/cli.js";
import { scratchFolder } from "../support/files.js";
import { describeWith } from "../support/peers.js";
import { buildFiles, tryFiles, utf16 } from "./harness.js";

/** Makes GCC call its helpers. The operands are volatile, so that it cannot work the answers out. */
const HELPERS = String.raw`
#include <assert.h>
#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static volatile int i = -1000003, j = 97;
static volatile int64_t l = -81985529216486895, m = 1234567;
static volatile double d = 2.25;
struct block { int words[40]; };
static jmp_buf back;

static struct block doubled(struct block b) { for (int n = 0; n < 40; n++) b.words[n] *= 2; return b; }
static void leave(int value) { longjmp(back, value); }

int main(void) {
  printf("%d %d %d %u %u\n", i * j, i / j, i % j, (unsigned)i / j, (unsigned)i % j);
  printf("%" PRId64 " %" PRId64 " %" PRId64 " %" PRIx64 "\n", l * m, l / m, l % m, (uint64_t)l >> (j - 60));
  printf("%.1f %g %lld %Lg %g\n", (double)l, (float)m, (long long)(d * 1e15), (long double)d * 2, sqrt(d));
  printf("%d %d %d %x\n", __builtin_clz(j), __builtin_ctzll(l + 15), __builtin_popcount(i), __builtin_bswap32(j));
  _Complex double z = (d + 2i) * (d - 1i) / (1 + 1i);
  printf("%g %g\n", __real__ z, __imag__ z);
  struct block b = {{[39] = 21}};
  char text[20];
  sprintf(text, "%s", "erc");
  strcat(text, "32");
  printf("%d %c%s %zu %d\n", doubled(b).words[39], toupper(text[0]), text + 1, strlen(text), INT_MAX);
  int jumped = setjmp(back);
  if (!jumped) leave(atoi("7"));
  assert(jumped == 7);
  return jumped;
}`;

const ANSWERS = `-97000291 -10309 -30 44267704 5
655884233733217527 -66408327143 -534814 7f6e5d4
-81985529216486896.0 1.23457e+06 2250000000000000 4.5 1.5
25 5 24 61000000
4.65625 -2.40625
42 Erc32 5 2147483647
`;

describeWith(["gcc"], "C", () => {
  it.each(["0", "2", "s"])("at -O%s gets the answers that it gets on the host", (optimization) => {
    const program = buildFiles({ "a.c": HELPERS }, { optimization, cFlags: ["-Wall", "-Wextra", "-Werror"] });
    expect(program.run()).toEqual({ output: ANSWERS, raised: undefined, status: 7 });
  });

  it("links only the routines that are used", () => {
    const { symbols, system } = buildFiles({
      "a.c": '#include <stdio.h>\nint main(int n) { printf("%d\\n", n); }',
    });
    const linked = ["printf", "__decimal_digits", "memcpy", ".umul", "strcmp"].filter((name) =>
      symbols.find(name),
    );
    expect([linked, system.profile]).toEqual([["printf"], "zfp"]);
  });

  it("lets a program bring its own version of a library routine", () => {
    const source = `#include <string.h>
      size_t strlen(const char *text) { return 40; }
      int main(void) { return strlen("a") + (strchr("abc", 'c') != 0); }`;
    expect(buildFiles({ "a.c": source }, { cFlags: ["-fno-builtin"] }).run().status).toBe(41);
  });

  it("takes a failed assertion to the last chance, with its place", () => {
    const program = buildFiles({ "a.c": "#include <assert.h>\nint main(int n) {\nassert(n > 5); }" });
    expect(program.run().raised).toMatch(/^assertion failed \(n > 5\): .*a\.c:3$/);
  });

  it("passes -D, -I and other flags through", () => {
    const files = {
      "a.c": "#include <b.h>\nint main(void) { return A + B + ((char)-1 > 0); }",
      "in/b.h": "#define B 20",
    };
    const options = { defines: ["A=100"], includePaths: ["in"], cFlags: ["-funsigned-char"] };
    expect(buildFiles(files, options).run().status).toBe(121);
  });

  it("shows the compiler's message at its place, and how the header was reached", () => {
    const { image, messages } = tryFiles({ "a.c": '\n#include "b.h"\n', "b.h": "\tint x = y;\n" });
    expect(image).toBeUndefined();
    expect(messages).toMatch(/^b\.h:1:10: error: 'y' undeclared/);
    expect(messages).toMatch(/a\.c:2: note: included from here/);
  });

  it.each([
    ["#include <unistd.h>", /help: .*standard headers/],
    ['#include <stdio.h>\nint main(void) { fprintf(stderr, "x"); }', /help: there are no files/],
  ])("says what the library leaves out: %j", (source, help) => {
    expect(tryFiles({ "a.c": source }).messages).toMatch(help);
  });

  it("goes on after a warning", () => {
    expect(buildFiles({ "a.c": "#warning mind\nint main(void) {}" }).messages).toMatch(
      /^a\.c:1:2: warning: .*mind/,
    );
  });

  it("gives one image, wherever the sources are and however they were saved", () => {
    const source =
      '#include "é b.h"\nconst char *volatile text = "café " __FILE__;\nint main(void) { return B; }\n';
    const savers = [
      (text: string) => text,
      (text: string) => `\ufeff${text.replaceAll("\n", "\r\n").trimEnd()}`,
      (text: string) => Buffer.from(text, "latin1"),
      utf16,
    ];
    const [clean, ...others] = savers.map((save) => {
      const cwd = join(
        scratchFolder({ "à b/s/a.c": save(source), "à b/s/é b.h": save("#define B 3\n") }),
        "à b",
      );
      expect(erc32(["build", "s/a.c", "-o", "a.elf"], { cwd }).stderr).toBe("");
      return readFileSync(join(cwd, "a.elf"));
    });
    expect(others.map((image) => image.equals(clean))).toEqual([true, true, true]);
  });

  it("keeps the intermediate files of sources that share a name apart", () => {
    const saveTemps = scratchFolder();
    buildFiles(
      { "x/a.c": "int main(void) {}", "y/a.c": "int other;" },
      { inputs: ["x/a.c", "y/a.c"], saveTemps },
    );
    expect(readdirSync(saveTemps).sort()).toEqual(["a.o", "a.s", "a~2.o", "a~2.s"]);
  });
});

describe("without a compiler", () => {
  it.each([
    ["a.c", "gcc-sparc64-linux-gnu"],
    ["a.adb", "gnat-12-sparc64-linux-gnu"],
  ])("%s names the package to install", (name, debianPackage) => {
    const cwd = scratchFolder({ [name]: "" });
    const { status, stderr } = erc32(["build", name, "-o", "a.elf"], {
      cwd,
      env: { PATH: cwd, ERC32_CC: "" },
    });
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining(`install the Debian package ${debianPackage}`),
    ]);
  });

  it("a program that is not a SPARC GCC is refused", () => {
    expect(tryFiles({ "a.c": "" }, { compiler: process.execPath }).messages).toMatch(/needs a GCC for SPARC/);
  });
});
