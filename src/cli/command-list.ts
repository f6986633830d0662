import type { Command } from "commander";

interface CommandEntry {
  name: string;
  summary: string;
  load(): Promise<{ define(command: Command): void }>;
}

const SUMMARIES = {
  init: "start a project in assembly, C or Ada",
  build: "build sources, objects and archives into a checked image",
  run: "simulate an image, or build sources and simulate them",
  map: "show an image's memory map, tasks and protected objects",
  size: "show where every byte of an image goes",
  stack: "show each stack's size and worst case",
  dis: "disassemble an image or object",
  report: "write an image's memory, stacks and schedule as one HTML page",
  as: "assemble a source file into an object",
  ld: "link objects and archives into an image",
  ar: "create, list and extract archives",
  convert: "convert an image to S-records, Intel HEX or raw binary",
  prom: "pack an image into a boot PROM",
};

export const COMMANDS: CommandEntry[] = Object.entries(SUMMARIES).map(([name, summary]) => ({
  name,
  summary,
  load: () => import(`./commands/${name}.ts`),
}));
