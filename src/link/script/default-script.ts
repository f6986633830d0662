import type { NamedBytes } from "../../base/files.js";
import { encodeUtf8 } from "../../base/text.js";
import { hex } from "../../base/units.js";
import { RAM_BASE } from "../../board/memory-map.js";

/** An ordinary script, which GNU ld accepts too. `erc32 ld --verbose` prints it, as a start for one's own. */
export const DEFAULT_SCRIPT_TEXT = `ENTRY(_start)
SECTIONS
{
  . = ${hex(RAM_BASE)};
  .text : {
    *(.text .text.* .gnu.linkonce.t.*)
    KEEP(*(.init))
    KEEP(*(.fini))
  }
  PROVIDE(_etext = .);
  PROVIDE(etext = .);
  .rodata : { *(.rodata .rodata.* .rodata1 .gnu.linkonce.r.*) }
  .init_array : {
    PROVIDE(__init_array_start = .);
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*)))
    KEEP(*(.init_array))
    PROVIDE(__init_array_end = .);
  }
  .fini_array : {
    PROVIDE(__fini_array_start = .);
    KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*)))
    KEEP(*(.fini_array))
    PROVIDE(__fini_array_end = .);
  }
  .eh_frame : { KEEP(*(.eh_frame)) }
  .gcc_except_table : { *(.gcc_except_table .gcc_except_table.*) }
  .data : { *(.data .data.* .data1 .gnu.linkonce.d.*) }
  PROVIDE(_edata = .);
  PROVIDE(edata = .);
  .bss : ALIGN(8) {
    PROVIDE(__bss_start = .);
    *(.bss .bss.* .gnu.linkonce.b.*)
    *(COMMON)
  }
  . = ALIGN(8);
  PROVIDE(_end = .);
  PROVIDE(end = .);
}
`;

export function defaultScript(): NamedBytes {
  return { name: "the default script", bytes: encodeUtf8(DEFAULT_SCRIPT_TEXT) };
}
