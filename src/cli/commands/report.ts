import { readFileSync } from "node:fs";
import type { Command } from "commander";
import { baseName, withExtension } from "../../base/files.js";
import { renderReport } from "../../inspect/report/render.js";
import { addBoardOptions } from "../board-options.js";
import { packagePath } from "../host.js";
import { readInspected } from "../inspected-image.js";
import { addExamples } from "../options.js";
import { writeOutput } from "../output-files.js";

interface ReportFlags {
  output?: string;
  run?: string;
}

const bundled = (name: string): string => readFileSync(packagePath(`dist/report/${name}`), "utf8");

function writeReport(path: string, flags: ReportFlags, command: Command): void {
  const { name, image, board } = readInspected(path, command);
  const page = renderReport(image, {
    name: baseName(name),
    board,
    script: bundled("page.js"),
    styleSheet: bundled("style.css"),
  });
  writeOutput(flags.output ?? (path === "-" ? "-" : withExtension(path, ".html")), page);
}

export function define(command: Command): void {
  command
    .argument("<image>")
    .option("-o, --output <file>", "the page to write (default: the image's name with .html)")
    .action(writeReport);
  addBoardOptions(command);
  addExamples(command, "erc32 report demo.elf -o report.html");
}
