const PAGE_SHIFT = 12;
const PAGE_WORDS = 1 << (PAGE_SHIFT - 2);

/** A counter for every word of the address space. Only the pages that are used take memory. */
export class WordCounters {
  private readonly pages = new Map<number, Float64Array>();
  private lastNumber = -1;
  private lastPage: Float64Array = new Float64Array(0);

  add(address: number, amount: number): void {
    const number = address >>> PAGE_SHIFT;
    if (number !== this.lastNumber) {
      this.lastNumber = number;
      this.lastPage = this.pages.get(number) ?? new Float64Array(PAGE_WORDS);
      this.pages.set(number, this.lastPage);
    }
    this.lastPage[(address >>> 2) & (PAGE_WORDS - 1)] += amount;
  }

  at(address: number): number {
    return this.pages.get(address >>> PAGE_SHIFT)?.[(address >>> 2) & (PAGE_WORDS - 1)] ?? 0;
  }

  /** The words that have a count. */
  *entries(): Generator<[address: number, count: number]> {
    for (const [number, page] of [...this.pages].sort(([a], [b]) => a - b)) {
      for (const [index, count] of page.entries()) {
        if (count > 0) yield [number * 4 * PAGE_WORDS + 4 * index, count];
      }
    }
  }
}
