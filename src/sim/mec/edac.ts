/**
 * The MEC's error-correcting code: seven check bits and a parity bit for each word. It corrects any
 * one wrong bit of the forty, and detects any two.
 */

/** The data bits that each check bit covers. */
const COVERAGE = [0xf1388f32, 0x5313b3d8, 0x844dc57e, 0xc8c8f791, 0x6f2a161d, 0x86b46f61, 0xf8cf8886];
/** These check bits are stored inverted, so that a bus stuck at zero is an error. */
const INVERTED = 0x14;
const CHECK_BITS = 0x7f;
/** In a check byte, the bit that makes the data's parity odd. */
export const PARITY_BIT = 0x80;

export const UNCORRECTABLE = -1;

export function hasOddParity(word: number): boolean {
  let folded = word ^ (word >>> 16);
  folded ^= folded >>> 8;
  folded ^= folded >>> 4;
  return ((0x6996 >> (folded & 15)) & 1) === 1;
}

/** The check bits and parity that go with `data`. */
export function checkByte(data: number): number {
  const bits = COVERAGE.reduce((sum, covered, bit) => sum | (Number(hasOddParity(data & covered)) << bit), 0);
  return (bits ^ INVERTED) | (hasOddParity(data) ? 0 : PARITY_BIT);
}

/** The word that was stored, unsigned, given that `data` and `check` do not agree; or `UNCORRECTABLE`. */
export function correct(data: number, check: number): number {
  const syndrome = checkByte(data) ^ check;
  if ((syndrome & (syndrome - 1)) === 0) return data >>> 0;
  for (let bit = 0; bit < 32; bit++) {
    if (checkByte(data ^ (1 << bit)) === check) return (data ^ (1 << bit)) >>> 0;
  }
  return UNCORRECTABLE;
}

/** What EDAC test mode stores: the given check bits, with the true parity. */
export function substituteCheckBits(data: number, checkBits: number): number {
  return (checkByte(data) & PARITY_BIT) | (checkBits & CHECK_BITS);
}
