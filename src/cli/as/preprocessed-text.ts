import type { Preprocessed } from "../../asm/preprocessor/options.js";

/** The output of -E: the text with line markers, so that assembling it gives the same places and bytes. */
export function preprocessedText({ text, origins }: Preprocessed): Uint8Array {
  const lines = text.split("\n");
  const parts = origins.map(({ inclusion, line }, index) => {
    const last = origins[index - 1];
    const follows = index > 0 && last.inclusion === inclusion && last.line === line - 1;
    const marker = follows ? "" : `# ${line} "${inclusion.file.replace(/["\\]/g, "\\$&")}"\n`;
    return [Buffer.from(marker), Buffer.from(`${lines[index]}\n`, inclusion.latin1 ? "latin1" : "utf8")];
  });
  return Buffer.concat(parts.flat());
}
