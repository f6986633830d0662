// The sections whose names imply a type and flags, by the System V ABI and GNU custom.
import {
  SHF_ALLOC,
  SHF_EXECINSTR,
  SHF_TLS,
  SHF_WRITE,
  SHT_FINI_ARRAY,
  SHT_INIT_ARRAY,
  SHT_NOBITS,
  SHT_NOTE,
  SHT_PREINIT_ARRAY,
  SHT_PROGBITS,
} from "../../elf/constants.js";

const DATA = SHF_ALLOC | SHF_WRITE;

const STANDARD: readonly (readonly [RegExp, number, number])[] = [
  [/^\.text(\.|$)|^\.(init|fini|plt)$/, SHT_PROGBITS, SHF_ALLOC | SHF_EXECINSTR],
  [/^\.(data|persistent)(\.|$)|^\.(data1|got)$/, SHT_PROGBITS, DATA],
  [/^\.rodata(\.|1?$)/, SHT_PROGBITS, SHF_ALLOC],
  [/^\.(bss|noinit|gnu\.linkonce\.b)(\.|$)/, SHT_NOBITS, DATA],
  [/^\.tdata(\.|$)/, SHT_PROGBITS, DATA | SHF_TLS],
  [/^\.tbss(\.|$)/, SHT_NOBITS, DATA | SHF_TLS],
  [/^\.init_array(\.|$)/, SHT_INIT_ARRAY, DATA],
  [/^\.fini_array(\.|$)/, SHT_FINI_ARRAY, DATA],
  [/^\.preinit_array(\.|$)/, SHT_PREINIT_ARRAY, DATA],
  [/^\.note(?!\.GNU-stack$)/, SHT_NOTE, 0],
];

export function standardAttributes(name: string): { type: number; flags: number } {
  const [, type, flags] = STANDARD.find(([pattern]) => pattern.test(name)) ?? [name, SHT_PROGBITS, 0];
  return { type, flags };
}
