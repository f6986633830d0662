! The rate of the board's clock.

#include "rts/machine.inc"

! A word: cycles, and so units of time, in a second.
	datum	rts_clock_hz, .rodata, 4
	.word	__clock_hz
	end	rts_clock_hz
