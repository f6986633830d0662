import type { HardwareError } from "../stop.js";

/** In the order of their codes in the error and reset status register. */
const RESET_CAUSES = ["system", "software", "error", "watchdog"] as const;
export type ResetCause = (typeof RESET_CAUSES)[number];

/** Each error's bit in the status register, and its mask in the control register; reset-or-halt is the next bit. */
const ERRORS: Record<HardwareError, { readonly status: number; readonly mask: number }> = {
  "error-mode": { status: 1 << 0, mask: 1 << 5 },
  "iu-hardware": { status: 1 << 1, mask: 1 << 7 },
  "iu-comparison": { status: 1 << 2, mask: 1 << 9 },
  "fpu-comparison": { status: 1 << 4, mask: 1 << 11 },
  "mec-hardware": { status: 1 << 5, mask: 1 << 13 },
};
export const HARDWARE_ERRORS = Object.keys(ERRORS) as HardwareError[];

const ERROR_BITS = 0x3f;
/** The MEC latches an FPU hardware error, but always treats it as masked. */
const FPU_HARDWARE_ERROR = 1 << 3;
const SYSTEM_AVAILABLE = 1 << 12;
const HALTED = 1 << 13;
const CAUSE_SHIFT = 14;

/** The error and reset status register, and what the control register says to do about it. */
export class ErrorHandler {
  readonly state = { status: 0 };

  reset(cause: ResetCause): void {
    this.state.status = RESET_CAUSES.indexOf(cause) << CAUSE_SHIFT;
  }

  get resetCause(): ResetCause {
    return RESET_CAUSES[(this.state.status >> CAUSE_SHIFT) & 3];
  }

  latch(error: HardwareError): void {
    this.state.status |= ERRORS[error].status;
  }

  noteHalt(): void {
    this.state.status |= HALTED;
  }

  write(value: number, errorsWritable: boolean): void {
    const writable = SYSTEM_AVAILABLE | (errorsWritable ? ERROR_BITS : 0);
    this.state.status = (this.state.status & ~writable) | (value & writable);
  }

  /** The latched error, if any, that calls for this action. */
  errorFor(action: "reset" | "halt", control: number): HardwareError | undefined {
    return HARDWARE_ERRORS.find((error) => {
      const { status, mask } = ERRORS[error];
      return (
        this.state.status & status && !(control & mask) && !(control & (mask << 1)) === (action === "halt")
      );
    });
  }

  /** The masked error interrupt comes when this turns true. */
  hasMaskedError(control: number): boolean {
    const masked = Object.values(ERRORS).filter(({ mask }) => control & mask);
    const bits = masked.reduce((sum, { status }) => sum | status, FPU_HARDWARE_ERROR);
    return (bits & this.state.status) !== 0;
  }
}
