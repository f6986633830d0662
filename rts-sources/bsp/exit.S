! Halting.

#include "rts/machine.inc"

	EXIT_SOURCE = 1			! in %g1 and %g2, these say that %g3 is an exit status:
	EXIT_CODE = 5			! the convention of RTEMS, which simulators know

! Lets the console drain, and halts the processor.
!   In        %o0 the exit status
!   Out       does not return
!   Traps     any state
!   Cycles    15, and the time to send two characters at most
	routine	rts_exit
	mask_interrupts %g2, %g1
	mov	EXIT_SOURCE, %g1
	mov	EXIT_CODE, %g2
	set	MEC, %g4
	await_uart UART_ALL_SENT, %g4, %g3
	mov	%o0, %g3
	ta	TRAP_HALT
	end	rts_exit
