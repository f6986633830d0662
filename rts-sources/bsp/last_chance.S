! The last-chance handler, where an exception ends that no handler catches.
!
! An exception is the address of its name, a string. A message is a string too, or 0.

#include "rts/machine.inc"

	.macro	predefined symbol, name
	datum	\symbol, .rodata, 1
	.asciz	"\name"
	end	\symbol
	.endm

	predefined rts_constraint_error, "Constraint_Error"
	predefined rts_program_error, "Program_Error"
	predefined rts_storage_error, "Storage_Error"

! Debuggers and the simulator's crash report read this.
	datum	rts_occurrence, .bss, RTS_OCCURRENCE_SIZE
	.skip	RTS_OCCURRENCE_SIZE
	end	rts_occurrence
	publish	"occurrence", rts_occurrence

	.section .text.rts_last_chance, "ax", @progbits
	.balign	4

	.if	RTS_PROFILE <> EXTENDED
! Raises an exception. Nothing propagates in this profile, so it is the last chance.
!   In        %o0 the exception; %o1 the message; for rts_raise_at, %o2 a line in the file %o1
!   Out       does not return
!   Traps     enabled
!   Cycles    1 and 0, then rts_last_chance
	next_routine rts_raise
	clr	%o2
	end	rts_raise
	next_routine rts_raise_at
	.endif

! Calls last_chance_handler(exception, message, line) with interrupts masked, on the raising stack.
! If that returns, or raises in turn, the processor is put in error mode.
!   In        %o0 to %o2 as for rts_raise_at; %o7 the place of the raise
!   Out       does not return
!   Traps     enabled
!   Cycles    27 to the handler
	next_routine rts_last_chance
	mask_interrupts %g1, %g2
	settle
	sethi	%hi(rts_occurrence), %g1
	ld	[%g1 + %lo(rts_occurrence + RTS_OCCURRENCE_PLACE)], %o3
	tst	%o3
	bne	1f
	 or	%o7, 1, %o3		! so that even a jump to address 0 has a place
	std	%o0, [%g1 + %lo(rts_occurrence + RTS_OCCURRENCE_EXCEPTION)]
	std	%o2, [%g1 + %lo(rts_occurrence + RTS_OCCURRENCE_LINE)]
	observable last-chance
	stack_recursion last_chance_handler, 1
	call	last_chance_handler
	 nop

1:	set	MEC, %g1
	await_uart UART_ALL_SENT, %g1, %g2
	sethi	%hi(rts_occurrence), %g1
	ld	[%g1 + %lo(rts_occurrence + RTS_OCCURRENCE_PLACE)], %o7
	bclr	1, %o7			! a backtrace from here shows the raise
	ta	TRAP_UNHANDLED
	end	rts_last_chance
	.if	RTS_PROFILE <> EXTENDED
	end	rts_raise_at
	.endif

! The handler of a program that has none. The extended profile's prints the exception.
!   In        %o0 the exception; %o1 the message, or 0; %o2 the line, or 0
!   Traps     enabled
!   Cycles    3, if it does not print
	routine	last_chance_handler, weak
	.if	RTS_PROFILE == EXTENDED
	ba,a	rts_put_exception
	.else
	retl
	 nop
	.endif
	end	last_chance_handler
