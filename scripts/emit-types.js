// Writes the library's declarations to dist/types/: those that src/index.ts leads to, and no others.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";
import ts from "typescript";

const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ".");
const program = ts.createProgram(["src/index.ts"], {
  ...options,
  noEmit: false,
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  stripInternal: true,
});

rmSync("dist/types", { recursive: true, force: true });
const sources = new Set(["src/index.ts"]);
for (const source of sources) {
  program.emit(program.getSourceFile(source), (_, text) => {
    const path = source.replace(/^src(.*)\.ts$/, "dist/types$1.d.ts");
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    for (const [, module] of text.matchAll(/"(\.[^"]*)\.js"/g))
      sources.add(posix.join(posix.dirname(source), `${module}.ts`));
  });
}
