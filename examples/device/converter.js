// A model of an analogue-to-digital converter with a thermometer on its input.
//
//   offset 0   write   starts a conversion, which interrupts when it is done
//   offset 4   read    the result in tenths of a degree; reading it withdraws the interrupt

const START = 0;
const RESULT = 4;
const CONVERSION_CYCLES = 2000;

/**
 * @param {(cycle: number) => number} temperatureAt
 * @returns {import("erc32-toolchain").Device}
 */
export function converter(temperatureAt) {
  let result = 0;
  return {
    write(offset, _value, _size, port) {
      if (offset !== START) return false;
      port.schedule("converted", CONVERSION_CYCLES);
    },
    onEvent(_name, port) {
      result = Math.round(10 * temperatureAt(port.cycle));
      port.setInterrupt(true);
    },
    read(offset, _size, port) {
      if (offset !== RESULT) return undefined;
      port.setInterrupt(false);
      return result;
    },
    save: () => result,
    restore: (saved) => (result = saved),
  };
}
