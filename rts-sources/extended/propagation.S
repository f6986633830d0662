! Exceptions that propagate.
!
! Each task and each interrupt handler has its own chain of catch frames. A raise takes the
! innermost, returns through the windows to the routine that owns it, and ends the protected actions
! begun since. An exception that finds no catch frame goes to the last-chance handler.

#include "rts/kernel.inc"

! Opens a catch frame. Like setjmp, it returns again if an exception arrives before rts_end_try.
! The frame is then closed, and the caller's locals and ins are as they were at the raise.
!   In        %o0 the frame: RTS_CATCH_SIZE bytes, aligned to 8
!   Out       %o0 0; the second time, the exception, and %o1 its message
!   Traps     enabled
!   Cycles    36; the second time 23, and for each protected action 9 and rts_unlock
	routine	rts_try
	sethi	%hi(rts_kernel), %o1
	ldd	[%o1 + %lo(holder)], %o2	! and context
	ld	[%o3 + RTS_CONTEXT_CATCH], %o4
	st	%g0, [%o0 + RTS_CATCH_EXCEPTION]
	st	%o4, [%o0 + RTS_CATCH_PREVIOUS]
	st	%o2, [%o0 + RTS_CATCH_HOLDER]
	st	%fp, [%o0 + RTS_CATCH_FP]
	std	%sp, [%o0 + RTS_CATCH_SP]	! and the call, from %o7
	st	%o0, [%o3 + RTS_CONTEXT_CATCH]

arrive:	ld	[%o0 + RTS_CATCH_EXCEPTION], %o1
	tst	%o1
	bne	1f
	 nop
	retl
	 clr	%o0

1:	save	%sp, -RTS_FRAME, %sp
	sethi	%hi(holder), %l0
	ld	[%i0 + RTS_CATCH_HOLDER], %l1
	ba	3f
	 ld	[%l0 + %lo(holder)], %o0
2:	call	rts_unlock
	 nop
	ld	[%l0 + %lo(holder)], %o0
3:	cmp	%o0, %l1
	bne	2b
	 nop
	ldd	[%i0 + RTS_CATCH_EXCEPTION], %i0	! and message
	ret
	 restore
	end	rts_try

! Closes the innermost catch frame.
!   Clobbers  %g1 and %o5 only, so that a result can pass through
!   Traps     enabled
!   Cycles    14
	routine	rts_end_try
	sethi	%hi(context), %g1
	ld	[%g1 + %lo(context)], %g1
	ld	[%g1 + RTS_CONTEXT_CATCH], %o5
	ld	[%o5 + RTS_CATCH_PREVIOUS], %o5
	retl
	 st	%o5, [%g1 + RTS_CONTEXT_CATCH]
	end	rts_end_try

! Raises an exception; for 0, Constraint_Error.
!   In        %o0 the exception; %o1 the message; for rts_raise_at, %o2 a line in the file %o1
!   Out       does not return
!   Traps     enabled
!   Cycles    at most 40, and 6 for each frame that it leaves
	routine	rts_raise
	clr	%o2
	end	rts_raise
	next_routine rts_raise_at
	sethi	%hi(context), %o3
	ld	[%o3 + %lo(context)], %o3
	tst	%o0
	bne	1f
	 ld	[%o3 + RTS_CONTEXT_CATCH], %g1
	set	rts_constraint_error, %o0
1:	tst	%g1
	bne	unwind
	 ld	[%o3 + RTS_CONTEXT_STACK], %o4
	cmp	%sp, %o4
	bgeu	rts_last_chance
	 nop
	ba,a	rts_last_chance_afresh
	end	rts_raise_at

	next_routine unwind, local
	stack_bound unwind, 0, returns=0
	ld	[%g1 + RTS_CATCH_PREVIOUS], %o4
	std	%o0, [%g1 + RTS_CATCH_EXCEPTION]	! and message
	st	%o4, [%o3 + RTS_CONTEXT_CATCH]
1:	ld	[%g1 + RTS_CATCH_FP], %o0
	cmp	%o0, %fp
	bne,a	1b
	 restore
	ldd	[%g1 + RTS_CATCH_SP], %sp		! and the call, into %o7
	ba	arrive
	 mov	%g1, %o0
	end	unwind

! Runs an entry by proxy. An exception that leaves it is the waiter's, and is raised there.
!   In        %o0 the object, locked; %o1 its waiter
!   Traps     enabled
!   Cycles    14, rts_try, the entry and rts_end_try
	routine	rts_run_entry
	save	%sp, -(RTS_FRAME + RTS_CATCH_SIZE), %sp
	call	rts_try
	 sub	%fp, RTS_CATCH_SIZE, %o0
	tst	%o0
	bne	1f
	 ld	[%i0 + RTS_OBJECT_ENTRY], %g1
	ld	[%i1 + RTS_TASK_ARGUMENT], %o0
	call	%g1
	 mov	%i0, %o1
	ba	rts_end_try
	 restore

! The waiter was to resume after its call, which its %o7 still shows. Now it resumes in rts_raise.
1:	std	%o0, [%i1 + RTS_TASK_OUTS]
	set	rts_raise, %o0
	st	%o0, [%i1 + RTS_TASK_PC]
	add	%o0, 4, %o0
	st	%o0, [%i1 + RTS_TASK_NPC]
	ret
	 restore
	end	rts_run_entry
