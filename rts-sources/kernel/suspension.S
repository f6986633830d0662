! Suspension objects: a flag, and at most one task that waits for it. With a waiter, it is false.

#include "rts/kernel.inc"

! Waits until the object is true, and leaves it false.
!   In        %o0 the object
!   Raises    Program_Error inside a protected action, or if a task already waits
!   Traps     enabled
!   Cycles    with its service, 22 and rts_trap_return if it is true; else 30 and rts_block
	routine	rts_suspend_until_true
	check_may_block %o1
	 return_through suspend_service
	end	rts_suspend_until_true

	next_routine suspend_service, local
	ldd	[%i0 + RTS_SUSPENSION_STATE], %i2	! and waiter
	sethi	%hi(rts_kernel), kernel
	tst	%i2
	bne	rts_trap_return
	 st	%g0, [%i0 + RTS_SUSPENSION_STATE]
	.if	RTS_EXCEPTIONS
	tst	%i3
	bne	1f
	.endif
	 ld	[kernel + %lo(running)], %i1
	observable wait, i0
	ba	rts_block
	 st	%i1, [%i0 + RTS_SUSPENSION_WAITER]

	.if	RTS_EXCEPTIONS
1:	set	rts_waiter_violation, trap_pc
	ba	rts_trap_return
	 add	trap_pc, 4, trap_npc
	.endif
	end	suspend_service

! Makes the waiting task ready or, if there is none, makes the object true. This is a dispatching
! point, also inside a protected action or a handler.
!   In        %o0 the object
!   Traps     enabled
!   Cycles    with its service, 17 and rts_trap_return without a waiter; else 12 and rts_release
	routine	rts_set_true
	return_through set_true_service
	end	rts_set_true

	next_routine set_true_service, local
	ld	[%i0 + RTS_SUSPENSION_WAITER], %i1
	st	%g0, [%i0 + RTS_SUSPENSION_WAITER]
	tst	%i1
	bne,a	rts_release
	 mov	%i1, %i0
	mov	1, %i1
	ba	rts_trap_return
	 st	%i1, [%i0 + RTS_SUSPENSION_STATE]
	end	set_true_service

! Makes the object false.
!   In        %o0 the object
!   Clobbers  nothing
!   Traps     any state
!   Cycles    5
	routine	rts_set_false
	retl
	 st	%g0, [%o0 + RTS_SUSPENSION_STATE]
	end	rts_set_false

! Reads the object.
!   In        %o0 the object
!   Out       %o0 1 if it is true, else 0
!   Clobbers  nothing else
!   Traps     any state
!   Cycles    4
	routine	rts_current_state
	retl
	 ld	[%o0 + RTS_SUSPENSION_STATE], %o0
	end	rts_current_state
