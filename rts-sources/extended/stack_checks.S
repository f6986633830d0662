! Stack checking.
!
! Windows are spilled with traps disabled, where a bad address halts the processor and a good one
! may be another task's. So whatever spills looks at the stack first:
!   - A window overflow raises Storage_Error if %sp is below the stack.
!   - Up to seven frames can be opened between two overflows. The guard zone below each declared
!     stack takes them, so an interrupt or a switch may still spill there.
!   - If even the guard zone has been passed, memory can no longer be trusted, and Storage_Error
!     goes straight to the last-chance handler.
! A routine with a large frame calls rts_stack_check before it opens it.

#include "rts/kernel.inc"

	.section .rodata.rts_stack_overflow, "a", @progbits
	.balign	4
overflow:
	.word	rts_storage_error
overflow_message:
	.asciz	"stack overflow"

! Raises Storage_Error unless the stack has room.
!   In        %o0 the bytes wanted below %sp
!   Traps     enabled
!   Cycles    15
	routine	rts_stack_check
	sethi	%hi(context), %o1
	ld	[%o1 + %lo(context)], %o1
	ld	[%o1 + RTS_CONTEXT_STACK], %o1
	subcc	%sp, %o1, %o1
	blu	1f
	 cmp	%o1, %o0
	blu	1f
	 nop
	retl
	 nop
1:	set	rts_storage_error, %o0
	sethi	%hi(overflow_message), %o1
	ba	rts_raise
	 or	%o1, %lo(overflow_message), %o1
	end	rts_stack_check

! A window overflow found %sp below the stack.
!   Traps     disabled, in the trap window
!   Cycles    3, then rts_hardware_fault
	routine	rts_stack_overflow
	sethi	%hi(overflow), %l3
	ba	rts_hardware_fault
	 or	%l3, %lo(overflow), %l3
	end	rts_stack_overflow

! Some other spill found %sp below the guard zone.
!   Traps     disabled, in the trap window
!   Out       does not return
!   Cycles    7, then rts_last_chance_afresh
	routine	rts_stack_exhausted
	set	rts_storage_error, %i0
	set	overflow_message, %i1
	clr	%i2
	mov	trap_pc, %i7
	restore
	end	rts_stack_exhausted

! The last chance of a context that has no stack left. Its frames are given up, and the handler runs
! from the top of its stack.
!   In        as for rts_last_chance
!   Out       does not return
!   Traps     any state
!   Cycles    28, then rts_last_chance
	next_routine rts_last_chance_afresh
	stack_bound rts_last_chance_afresh, 0, returns=0
	mov	%o0, %g1
	mov	%o1, %g2
	mov	%o2, %g3
	mov	%o7, %g4
	wr	%g0, PSR_SUPERVISOR | PSR_PIL | FIRST_WINDOW, %psr
	wr	%g0, 2 << FIRST_WINDOW, %wim
	sethi	%hi(context), %g5
	ld	[%g5 + %lo(context)], %g5
	ld	[%g5 + RTS_CONTEXT_FPU], %g6
	st	%g0, [%g5 + RTS_CONTEXT_CATCH]
	sub	%g6, RTS_FRAME, %sp
	clr	%fp
	clr	%i7
	mov	%g1, %o0
	mov	%g2, %o1
	mov	%g3, %o2
	mov	%g4, %o7
	wr	%g0, PSR_SUPERVISOR | PSR_PIL | FIRST_WINDOW | PSR_ET, %psr
	settle
	ba,a	rts_last_chance
	end	rts_last_chance_afresh
