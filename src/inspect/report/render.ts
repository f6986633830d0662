import type { Board } from "../../board/board.js";
import type { ElfFile } from "../../elf/model.js";
import type { RunRecord } from "../../rts/run-record.js";
import { piecesOf } from "../footprint.js";
import { memoryMap, symbolTable } from "../memory/map.js";
import { analyseStacks } from "../stack/analyse.js";
import { DATA_ID, type ReportData, pack } from "./data.js";

export interface ReportOptions {
  name: string;
  board: Board;
  run?: RunRecord;
  /** The bundles made from page/. */
  script: string;
  styleSheet: string;
}

/** The browser itself then refuses any use of the network. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const escapeText = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** One self-contained HTML page. */
export function renderReport(
  image: ElfFile,
  { name, board, run, script, styleSheet }: ReportOptions,
): string {
  const pieces = piecesOf(image);
  const data: ReportData = {
    name,
    map: memoryMap(image, board, pieces),
    pieces: pack(pieces),
    symbols: pack(symbolTable(image, pieces)),
    stacks: analyseStacks(image).stacks,
    run: run ?? null,
  };
  // With no "<" in it, no name can end the element or open a comment.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeText(name)} · erc32 report</title>
<style>${styleSheet}</style>
</head>
<body>
<noscript>This report needs JavaScript. The commands erc32 map, size and stack give the same as text.</noscript>
<script type="application/json" id="${DATA_ID}">${json}</script>
<script>${script}</script>
</body>
</html>
`;
}
