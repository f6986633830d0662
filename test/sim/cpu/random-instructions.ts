// Random instructions in assembly. %g7 points at 256 bytes of data and is never written.
import type { Random } from "./rig.js";

export const REGISTERS = "g0 g1 g2 g3 o0 o1 o2 o3 l0 l1 l2 i0 i1 i2".split(" ").map((name) => `%${name}`);
export const CONDITIONS = "n e le l leu cs neg vs a ne g ge gu cc pos vc".split(" ");
export const FLOAT_CONDITIONS = "n ne lg ul l ug g u a e ue ge uge le ule o".split(" ");
const ALU = "add sub and andn or orn xor xnor addx subx".split(" ");
const EDGES = [0, 1, -1, 2, 3, 0x7fffffff, 0x80000000, 0x80000001, 0xffff, 0x10000];

export const value = (random: Random) => (random.below(2) ? random.pick(EDGES) >>> 0 : random.word());

export function source(random: Random) {
  return random.below(2) ? random.pick(REGISTERS) : random.pick([0, 1, -1, 4095, -4096, random.below(4096)]);
}

export function arithmetic(random: Random) {
  const [a, rd] = [random.pick(REGISTERS), random.pick(REGISTERS)];
  const choice = random.below(20);
  if (choice < 14) return `${random.pick(ALU)}${random.pick(["", "cc"])} ${a}, ${source(random)}, ${rd}`;
  if (choice < 16)
    return `${random.pick(["sll", "srl", "sra"])} ${a}, ${random.pick([a, rd, random.below(32)])}, ${rd}`;
  if (choice < 17) return `sethi %hi(${value(random)}), ${rd}`;
  if (choice < 18) return `mulscc ${a}, ${source(random)}, ${rd}`;
  if (choice < 19) return `${random.pick(["taddcc", "tsubcc", "mulscc"])} ${a}, ${source(random)}, ${rd}`;
  return random.pick([`rd %y, ${rd}`, `wr ${a}, ${source(random)}, %y`]);
}

export const place = (random: Random, size: number) => `[%g7 + ${random.below(128 / size) * size}]`;

export function access(random: Random) {
  const register = random.pick(REGISTERS);
  const pair = random.pick(["%g2", "%o0", "%o2", "%l0", "%i0"]);
  const [half, byte, word, double] = [2, 1, 4, 8].map((size) => place(random, size));
  return random.pick([
    ...[`ld ${word}, ${register}`, `ld ${word}, ${register}`, `ldd ${double}, ${pair}`],
    ...[
      `ldub ${byte}, ${register}`,
      `ldsb ${byte}, ${register}`,
      `lduh ${half}, ${register}`,
      `ldsh ${half}, ${register}`,
    ],
    ...[
      `st ${register}, ${word}`,
      `std ${pair}, ${double}`,
      `stb ${register}, ${byte}`,
      `sth ${register}, ${half}`,
    ],
    random.pick([`ldstub ${byte}, ${register}`, `swap ${word}, ${register}`]),
  ]);
}

/** %f0 to %f7 hold singles and %f8 to %f15 doubles, as do the second 64 bytes of the data and the third. */
export function floating(random: Random) {
  const mixed = random.below(30) === 0;
  const s = () => `%f${random.below(mixed ? 16 : 8)}`;
  const d = () => `%f${(mixed ? 0 : 8) + 2 * random.below(4)}`;
  const operation = random.pick(["add", "sub", "mul", "div"]);
  return random.pick([
    ...[`f${operation}s ${s()}, ${s()}, ${s()}`, `f${operation}d ${d()}, ${d()}, ${d()}`],
    ...[`f${operation}s ${s()}, ${s()}, ${s()}`, `f${operation}d ${d()}, ${d()}, ${d()}`],
    ...[
      `ld [%g7 + ${128 + 4 * random.below(16)}], ${s()}`,
      `ldd [%g7 + ${192 + 8 * random.below(8)}], ${d()}`,
    ],
    ...[
      `ld [%g7 + ${128 + 4 * random.below(16)}], ${s()}`,
      `ldd [%g7 + ${192 + 8 * random.below(8)}], ${d()}`,
    ],
    random.pick([
      `st ${s()}, ${place(random, 4)}`,
      `std ${d()}, ${place(random, 8)}`,
      `st %fsr, ${place(random, 4)}`,
    ]),
    random.pick([
      `fmovs ${s()}, ${s()}`,
      `fnegs ${s()}, ${s()}`,
      `fabss ${s()}, ${s()}`,
      `fsqrts ${s()}, ${s()}`,
      `fsqrtd ${d()}, ${d()}`,
    ]),
    random.pick([
      `fitos ${s()}, ${s()}`,
      `fitod ${s()}, ${d()}`,
      `fstoi ${s()}, ${s()}`,
      `fdtoi ${d()}, ${s()}`,
      `fstod ${s()}, ${d()}`,
      `fdtos ${d()}, ${s()}`,
    ]),
    random.pick([
      `fcmps ${s()}, ${s()}`,
      `fcmpes ${s()}, ${s()}`,
      `fcmpd ${d()}, ${d()}`,
      `fcmped ${d()}, ${d()}`,
    ]),
  ]);
}

/** The 256 bytes that %g7 points at. */
export function data(random: Random) {
  const ordinary = () => random.pick([0, 1, -1, 2, 3, 0.5, 10, -0.1, 1 + random.below(1000) / 7]);
  const number = (extremes: number[]) =>
    random.below(5) ? ordinary() : random.pick([...extremes, Infinity, NaN, -0]);
  const view = new DataView(new ArrayBuffer(256));
  for (let at = 0; at < 128; at += 4) view.setUint32(at, value(random));
  for (let at = 128; at < 192; at += 4)
    view.setFloat32(at, number([2 ** -126, 2 ** -140, 1e-30, 3e38, 2 ** 31]));
  for (let at = 192; at < 256; at += 8)
    view.setFloat64(at, number([2 ** -1022, 2 ** -1060, 1e-200, 1e308, -(2 ** 31)]));
  return Array.from({ length: 64 }, (_, index) => `.word ${view.getUint32(4 * index)}`);
}
