import { builtinModules } from "node:module";
import js from "@eslint/js";
import tseslint from "typescript-eslint";

const FOUNDATION = ["base", "isa", "board", "elf"];
const STAGES = ["asm", "link", "loader", "sim", "rts", "inspect", "debug"];

/** The import rule of docs/architecture.md: the folders of src/ that each one may import. */
const MAY_IMPORT = {
  base: [],
  isa: ["base"],
  board: ["base"],
  elf: ["base"],
  asm: FOUNDATION,
  link: FOUNDATION,
  loader: FOUNDATION,
  sim: FOUNDATION,
  rts: FOUNDATION,
  inspect: [...FOUNDATION, "rts"],
  debug: [...FOUNDATION, "sim", "rts"],
  build: [...FOUNDATION, ...STAGES],
};

function layer([folder, allowed]) {
  const barred = [...Object.keys(MAY_IMPORT), "cli", "library"].filter(
    (f) => f !== folder && !allowed.includes(f),
  );
  const otherLayer = `^(\\.\\.\\x2f)+(${barred.join("|")})\\x2f`;
  const host = `^(node:.*|fs-extra|commander|${builtinModules.filter((m) => !m.includes("/")).join("|")})$`;
  const imports =
    ":matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)";
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: `${imports}[source.value=/${otherLayer}/]`,
          message: `src/${folder} may import only: ${allowed.join(", ") || "nothing"}.`,
        },
        { selector: `${imports}[source.value=/${host}/]`, message: "Only src/cli touches the host." },
      ],
      "no-restricted-globals": ["error", "process", "console"],
    },
  };
}

export default tseslint.config(
  { ignores: ["dist/", "build/", "coverage/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-undef": "off" } },
  { files: ["**/*.ts"], extends: [tseslint.configs.strict] },
  {
    files: ["src/**/*.ts", "bench/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/explicit-module-boundary-types": "error",
    },
  },
  ...Object.entries(MAY_IMPORT).map(layer),
);
