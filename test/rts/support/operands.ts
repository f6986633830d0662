import fc from "fast-check";

export const SEED = 695;

export const words = (value: bigint, bits: number) =>
  (bits === 32 ? [value] : [value >> 32n, value]).map((word) => Number(BigInt.asUintN(32, word)));

export const joined = ([high, low]: number[], bits: number) =>
  bits === 32 ? BigInt(high) : (BigInt(high) << 32n) | BigInt(low);

/** Around the powers of two at which the routines change their method, in both signs. Unsigned. */
export function boundaries(bits: number) {
  const powers = (bits === 32 ? [0, 8, 16, 31] : [0, 31, 32, 63]).map((power) => 1n << BigInt(power));
  const values = powers
    .flatMap((power) => [power - 1n, power, power + 1n])
    .flatMap((value) => [value, -value]);
  return [...new Set(values.map((value) => BigInt.asUintN(bits, value)))];
}

/** Of every length, and a quarter of them negative. Unsigned. */
export function randoms(bits: number, count: number, seed = SEED) {
  const byte = fc.noBias(fc.integer({ min: 0, max: 255 }));
  const raw = fc.tuple(fc.noBias(fc.bigInt({ min: 0n, max: (1n << BigInt(bits)) - 1n })), byte);
  return fc.sample(raw, { numRuns: count, seed }).map(([value, choice]) => {
    const shortened = value >> BigInt(choice % bits);
    return BigInt.asUintN(bits, choice >= 192 ? -shortened : shortened);
  });
}

export const operands = (bits: number) => [...boundaries(bits), ...randoms(bits, 150)];

export function pairs(bits: number): [bigint, bigint][] {
  const edges = boundaries(bits);
  const others = randoms(bits, 250, SEED + 1);
  return [
    ...edges.flatMap((a) => edges.map((b): [bigint, bigint] => [a, b])),
    ...randoms(bits, 250).map((a, at): [bigint, bigint] => [a, others[at]]),
  ];
}

export function doubleWords(value: number) {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value);
  return [view.getUint32(0), view.getUint32(4)];
}

export const singleWord = (value: number) => new Uint32Array(Float32Array.of(value).buffer)[0];
