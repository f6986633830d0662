import type { Format } from "./operations.js";

/** Exponent fields where something changes: denormals, the fast path's ends, integer limits. */
const EXPONENTS = {
  single: [0, 1, 2, 23, 24, 63, 64, 103, 126, 127, 128, 150, 157, 158, 190, 191, 230, 253, 254, 255],
  double: [
    0, 1, 2, 52, 53, 511, 512, 572, 573, 574, 873, 874, 896, 897, 970, 1022, 1023, 1024, 1053, 1054, 1075,
    1150, 1151, 1472, 1473, 1534, 1535, 1993, 2045, 2046, 2047,
  ],
};

/** Seeded operands, most of them at a boundary in exponent, fraction or both. */
export function operandSource(seed: number) {
  let state = seed;
  const word = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    return (state ^= state << 5);
  };
  const below = (limit: number) => (word() >>> 0) % limit;
  const pick = (choices: number[]) => choices[below(choices.length)];
  const pattern = () =>
    pick([0, 0, -1, -1, 1, -2, 1 << below(32), -1 << below(32), -1 >>> below(32), word(), word()]) | 0;

  return (format: Format): number[] => {
    if (format !== "single" && format !== "double") return [pattern(), 0];
    const fractionBits = format === "single" ? 23 : 20;
    const limit = 1 << (31 - fractionBits);
    const exponent = pick([
      pick(EXPONENTS[format]),
      pick(EXPONENTS[format]),
      limit / 2 - 4 + below(8),
      below(limit),
    ]);
    const high = (below(2) << 31) | (exponent << fractionBits) | (pattern() & ((1 << fractionBits) - 1));
    return [high, format === "double" ? pattern() : 0];
  };
}
