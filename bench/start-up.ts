import { packagePath } from "../src/cli/host.js";
import { type BenchOptions, ERC32, execute, printTable, sideBySide } from "./measure.js";

export function run({ folder }: BenchOptions): void {
  const source = packagePath("examples/hello/hello.s");
  execute([...ERC32, "build", source, "-o", "hello.elf"], folder);
  const commands = {
    "node -e 0": [process.execPath, "-e", "0"],
    "erc32 --version": [...ERC32, "--version"],
    "erc32 run hello.elf": [...ERC32, "run", "hello.elf"],
    "erc32 run hello.s": [...ERC32, "run", source],
  };
  const times = sideBySide(Object.values(commands), folder, 20).map(({ seconds }) => seconds);
  const row = (name: string, at: number): string[] => [
    name,
    `${(times[at] * 1000).toFixed(1)} ms`,
    (times[at] / times[0]).toFixed(2),
  ];
  printTable([["command", "time", "times node"], ...Object.keys(commands).map(row)]);
}
