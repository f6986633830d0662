! The clock: a 64-bit count of cycles since start-up.
!
! The RTC counts down from 2^32 - 1, so its complement is the low word. Its interrupt counts the
! high word. From a wrap until that interrupt is taken, the MEC shows it as pending and readers add
! the one themselves; so the clock is right as long as level 13 is never masked for 2^32 cycles.

#include "rts/kernel.inc"

! Reads the clock.
!   Out       %o0, %o1 the time
!   Traps     any state
!   Cycles    22; 23 while a wrap is pending; 40 if its interrupt intervenes
	routine	rts_clock
	set	MEC, %o2
	sethi	%hi(clock_high), %o3
1:	ld	[%o3 + %lo(clock_high)], %o5
	read_counter %o2, %o1, %o0
	ld	[%o3 + %lo(clock_high)], %o4
	add	%o0, %o5, %o0
	cmp	%o4, %o5
	bne	1b
	 not	%o1
	retl
	 nop
	end	rts_clock

! The RTC's interrupt.
!   Traps     disabled, in the trap window
!   Clobbers  nothing
!   Cycles    12
	routine	rts_clock_wrap
	sethi	%hi(rts_kernel), kernel
	ld	[kernel + %lo(clock_high)], %l4
	inc	%l4
	st	%l4, [kernel + %lo(clock_high)]
	jmp	trap_pc
	 rett	trap_npc
	end	rts_clock_wrap
