type Paint = (text: string) => string;

/** How text is emphasised. Presenters take one, and the command line picks it for each stream. */
export type Style = Record<"bold" | "dim" | "red" | "green" | "yellow" | "blue" | "cyan", Paint>;

function styleOf(paint: (on: number, off: number) => Paint): Style {
  return {
    bold: paint(1, 22),
    dim: paint(2, 22),
    red: paint(31, 39),
    green: paint(32, 39),
    yellow: paint(33, 39),
    blue: paint(34, 39),
    cyan: paint(36, 39),
  };
}

export const PLAIN: Style = styleOf(() => (text) => text);
export const COLOURED: Style = styleOf((on, off) => (text) => `\x1b[${on}m${text}\x1b[${off}m`);

/** The columns that text takes on a terminal, colour codes and combining marks aside. */
export function visibleWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{Cc}\[\d+m|\p{M}/gu, "")].length;
}
