/** The MEC's registers, as offsets from its base. */
export const enum Register {
  Control = 0x00,
  SoftwareReset = 0x04,
  PowerDown = 0x08,
  MemoryConfig = 0x10,
  IoConfig = 0x14,
  WaitStates = 0x18,
  Segment1Base = 0x20,
  Segment1End = 0x24,
  Segment2Base = 0x28,
  Segment2End = 0x2c,
  InterruptShape = 0x44,
  InterruptPending = 0x48,
  InterruptMask = 0x4c,
  InterruptClear = 0x50,
  InterruptForce = 0x54,
  Watchdog = 0x60,
  TrapDoor = 0x64,
  RtcCounter = 0x80,
  RtcScaler = 0x84,
  GptCounter = 0x88,
  GptScaler = 0x8c,
  TimerControl = 0x98,
  FaultStatus = 0xa0,
  FailingAddress = 0xa4,
  ErrorStatus = 0xb0,
  TestControl = 0xd0,
  UartA = 0xe0,
  UartB = 0xe4,
  UartStatus = 0xe8,
}

export interface RegisterInfo {
  readonly offset: Register;
  readonly name: string;
  readonly readable: boolean;
  readonly writable: boolean;
  /** The bits that must be written as zero. */
  readonly reserved: number;
  /**
   * The register drops its reserved bits but keeps the parity bit of the whole word. An odd number
   * of them therefore leaves a parity error behind, which is a MEC hardware error.
   */
  readonly keepsParity: boolean;
}

function register(
  offset: Register,
  name: string,
  access: "r" | "w" | "rw",
  reserved = 0,
  keepsParity = false,
): RegisterInfo {
  return { offset, name, readable: access !== "w", writable: access !== "r", reserved, keepsParity };
}

export const REGISTERS: readonly RegisterInfo[] = [
  register(Register.Control, "control", "rw", 0x8000),
  register(Register.SoftwareReset, "software reset", "w"),
  register(Register.PowerDown, "power-down", "w"),
  register(Register.MemoryConfig, "memory configuration", "rw", 0xc0e08000, true),
  register(Register.IoConfig, "I/O configuration", "rw", 0xc0c0c0c0, true),
  register(Register.WaitStates, "wait states", "w"),
  register(Register.Segment1Base, "segment 1 base", "rw", 0xfe000000, true),
  register(Register.Segment1End, "segment 1 end", "rw", 0xff800000, true),
  register(Register.Segment2Base, "segment 2 base", "rw", 0xfe000000, true),
  register(Register.Segment2End, "segment 2 end", "rw", 0xff800000, true),
  register(Register.InterruptShape, "interrupt shape", "rw", 0xffffe000, true),
  register(Register.InterruptPending, "interrupt pending", "r"),
  register(Register.InterruptMask, "interrupt mask", "rw", 0xffff8001, true),
  register(Register.InterruptClear, "interrupt clear", "w", 0xffff0001),
  register(Register.InterruptForce, "interrupt force", "rw", 0xffff0001, true),
  register(Register.Watchdog, "watchdog", "rw"),
  register(Register.TrapDoor, "watchdog trap door", "w"),
  register(Register.RtcCounter, "RTC counter", "rw"),
  register(Register.RtcScaler, "RTC scaler", "rw", 0xffffff00),
  register(Register.GptCounter, "GPT counter", "rw"),
  register(Register.GptScaler, "GPT scaler", "rw", 0xffff0000),
  register(Register.TimerControl, "timer control", "w", 0xfffff0f0),
  register(Register.FaultStatus, "fault status", "rw"),
  register(Register.FailingAddress, "failing address", "r"),
  register(Register.ErrorStatus, "error and reset status", "rw", 0xffff0fc0),
  register(Register.TestControl, "test control", "rw", 0xffe1ff80, true),
  register(Register.UartA, "UART A data", "rw", 0xffffff00),
  register(Register.UartB, "UART B data", "rw", 0xffffff00),
  register(Register.UartStatus, "UART status", "rw", 0xff08ff08),
];

const BY_WORD = Array.from({ length: 64 }, (_, word) => REGISTERS.find(({ offset }) => offset === 4 * word));

/** The register that holds the byte at `offset`, if any does. */
export function registerAt(offset: number): RegisterInfo | undefined {
  return offset < 0x100 ? BY_WORD[offset >> 2] : undefined;
}

/** Fields of the control register. */
export const CONTROL = {
  reset: 0x01b50014,
  powerDownAllowed: 1 << 0,
  resetAllowed: 1 << 1,
  busTimeout: 1 << 2,
  blockProtection: 1 << 3,
  watchdogPrescaler: 1 << 4,
  uartFullRate: 1 << 19,
  uartParity: 1 << 20,
  uartTwoStopBits: 1 << 22,
  uartSystemClock: 1 << 23,
  uartScalerShift: 24,
} as const;

/** Fields of the test control register. */
export const TEST = {
  checkBits: 0x7f,
  edac: 1 << 17,
  parity: 1 << 18,
  interrupts: 1 << 19,
  errors: 1 << 20,
} as const;
