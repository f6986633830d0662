! Start-up. A boot monitor or the PROM loader has put the image in RAM and set up the MEC for the
! board; wait states, memory sizes, the watchdog and the UARTs are left as they were found.

#include "rts/machine.inc"

! Takes over the processor, clears .bss and starts the program.
!   Traps     any state, in supervisor mode
!   Out       does not return
!   Cycles    at most 40, and 8 for each 8 bytes of .bss
	routine	rts_start
	outermost
	wr	%g0, PSR_SUPERVISOR | PSR_PIL | FIRST_WINDOW, %psr
	wr	%g0, 2 << FIRST_WINDOW, %wim
	sethi	%hi(rts_trap_table), %g1
	wr	%g1, %tbr

	set	__bss_start, %g2
	set	__bss_end - 8, %g3
	clr	%g1
1:	std	%g0, [%g2]		! the script makes .bss at least this long
	cmp	%g2, %g3
	blu	1b
	 add	%g2, 8, %g2
	clr	%fp			! ends every backtrace
	clr	%i7

	.if	RTS_PROFILE <> ZFP
	ba,a	rts_start_kernel
	.else
	set	rts_environment_declaration, %g1
	ldd	[%g1], %g2		! the stack's base and size
	add	%g2, %g3, %g2
	sub	%g2, RTS_FRAME, %sp
	set	PSR_EF | PSR_SUPERVISOR | FIRST_WINDOW, %g1
	wr	%g1, %psr
	wr	%g1, PSR_ET, %psr
	settle
	st	%g0, [%sp]
	ld	[%sp], %fsr		! round to nearest, no traps
	call	elaborate
	 nop
	clr	%o0
	call	main
	 clr	%o1
	ba,a	rts_exit
	.endif
	end_outermost
	end	rts_start
