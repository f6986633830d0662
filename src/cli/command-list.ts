import type { Command } from "commander";

interface CommandEntry {
  name: string;
  summary: string;
  load(): Promise<{ define(command: Command): void }>;
}

export const COMMANDS: CommandEntry[] = [
  {
    name: "init",
    summary: "start a project in assembly, C or Ada",
    load: () => import("./commands/init.js"),
  },
  {
    name: "build",
    summary: "build sources, objects and archives into a checked image",
    load: () => import("./commands/build.js"),
  },
  {
    name: "run",
    summary: "simulate an image, or build sources and simulate them",
    load: () => import("./commands/run.js"),
  },
  {
    name: "map",
    summary: "show an image's memory map, tasks and protected objects",
    load: () => import("./commands/map.js"),
  },
  {
    name: "size",
    summary: "show where every byte of an image goes",
    load: () => import("./commands/size.js"),
  },
  {
    name: "stack",
    summary: "show each stack's size and worst case",
    load: () => import("./commands/stack.js"),
  },
  { name: "dis", summary: "disassemble an image or object", load: () => import("./commands/dis.js") },
  {
    name: "report",
    summary: "write an image's memory, stacks and schedule as one HTML page",
    load: () => import("./commands/report.js"),
  },
  { name: "as", summary: "assemble a source file into an object", load: () => import("./commands/as.js") },
  { name: "ld", summary: "link objects and archives into an image", load: () => import("./commands/ld.js") },
  { name: "ar", summary: "create, list and extract archives", load: () => import("./commands/ar.js") },
  {
    name: "convert",
    summary: "convert an image to S-records, Intel HEX or raw binary",
    load: () => import("./commands/convert.js"),
  },
  { name: "prom", summary: "pack an image into a boot PROM", load: () => import("./commands/prom.js") },
];
