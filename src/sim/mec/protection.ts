import { RAM_BASE } from "../../board/memory-map.js";

const ADDRESS_BITS = 0x7fffff;
const USER = 1 << 23;
const SUPERVISOR = 1 << 24;

const AT_RESET = { base1: 0, end1: 0, base2: 0, end2: 0, block: false };

/**
 * The two write-protection segments. Normally they are where writes are allowed; with block
 * protection, where they are not.
 */
export class WriteProtection {
  readonly state = { ...AT_RESET };

  reset(): void {
    Object.assign(this.state, AT_RESET);
  }

  get isEnabled(): boolean {
    return ((this.state.base1 | this.state.base2) & (USER | SUPERVISOR)) !== 0;
  }

  /** The addresses at which `forbids` may change its answer. */
  get boundaries(): number[] {
    const { base1, end1, base2, end2 } = this.state;
    return [base1, end1, base2, end2].map(addressOf);
  }

  forbids(address: number, supervisor: boolean): boolean {
    const { base1, end1, base2, end2, block } = this.state;
    const first = this.objects(base1, end1, address, supervisor);
    const second = this.objects(base2, end2, address, supervisor);
    // With both in use, one that is enabled only for the other mode lets every write through.
    const bothInUse = base1 & (USER | SUPERVISOR) && base2 & (USER | SUPERVISOR);
    return bothInUse && !block ? first && second : first || second;
  }

  private objects(base: number, end: number, address: number, supervisor: boolean): boolean {
    const inside = address >= addressOf(base) && address < addressOf(end);
    return (base & (supervisor ? SUPERVISOR : USER)) !== 0 && inside === this.state.block;
  }
}

function addressOf(register: number): number {
  return RAM_BASE + 4 * (register & ADDRESS_BITS);
}
