import { readFileSync } from "node:fs";
import type { Command } from "commander";
import { baseName, withExtension } from "../../base/files.js";
import { renderReport } from "../../inspect/report/render.js";
import { readRunRecord } from "../../inspect/run/read-record.js";
import { addBoardOptions } from "../board-options.js";
import { packagePath, readInput } from "../host.js";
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
  const record = flags.run === undefined ? undefined : readInput(flags.run);
  const run = record && readRunRecord(record.bytes, record.name, image);
  const page = renderReport(image, {
    name: baseName(name),
    board,
    run,
    script: bundled("page.js"),
    styleSheet: bundled("style.css"),
  });
  writeOutput(flags.output ?? (path === "-" ? "-" : withExtension(path, ".html")), page);
}

export function define(command: Command): void {
  command
    .argument("<image>")
    .option("-o, --output <file>", "the page to write (default: the image's name with .html)")
    .option("--run <record>", "add the schedule and profile of a run, from 'erc32 run --record'")
    .action(writeReport);
  addBoardOptions(command);
  addExamples(
    command,
    "erc32 report demo.elf -o report.html",
    "erc32 run demo.elf --record run.json && erc32 report demo.elf --run run.json",
  );
}
