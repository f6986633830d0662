// Every SPARC instruction is one 32-bit word, in a format chosen by its top two bits, `op`:
//
//   1     | 01 |                     disp30                       |  call
//   0     | 00 | rd or a:cond | op2 |        imm22 or disp22      |  sethi, branches, unimp
//   2, 3  | 1x |      rd      | op3 | rs1 | 0 |   asi    |  rs2   |  arithmetic (2), memory (3)
//         | 1x |      rd      | op3 | rs1 | 1 |      simm13       |
//         | 10 |      rd      | op3 | rs1 |     opf      |  rs2   |  FPU and coprocessor operations

export const op = (word: number): number => word >>> 30;
export const op2 = (word: number): number => (word >>> 22) & 7;
export const op3 = (word: number): number => (word >>> 19) & 0x3f;
export const opf = (word: number): number => (word >>> 5) & 0x1ff;
export const rd = (word: number): number => (word >>> 25) & 31;
export const rs1 = (word: number): number => (word >>> 14) & 31;
export const rs2 = (word: number): number => word & 31;
export const asi = (word: number): number => (word >>> 5) & 0xff;
export const condition = (word: number): number => (word >>> 25) & 15;
export const imm22 = (word: number): number => word & 0x3fffff;
export const simm13 = (word: number): number => (word << 19) >> 19;

export const IMMEDIATE_BIT = 1 << 13;
export const ANNUL_BIT = 1 << 29;

export const hasImmediate = (word: number): boolean => (word & IMMEDIATE_BIT) !== 0;
export const annuls = (word: number): boolean => (word & ANNUL_BIT) !== 0;

/** Where a branch or `call` at `address` goes. */
export function transferTarget(word: number, address: number): number {
  return (address + (op(word) === 1 ? word << 2 : (word << 10) >> 8)) >>> 0;
}

export const CONDITION_NEVER = 0;
export const CONDITION_ALWAYS = 8;
