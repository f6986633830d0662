! Entry calls. An object has at most one entry, and at most one task waits on it. Whoever opens the
! barrier runs the entry for that task (see rts_unlock), which then only has to wake up.

#include "rts/kernel.inc"

! Calls entry(argument, object) as a protected action, once the barrier is open.
!   In        %o0 the object; %o1 the argument
!   Raises    Program_Error inside a protected action, above the ceiling, or if a task already waits
!   Traps     enabled
!   Cycles    4 and rts_lock, then rts_entry_call_locked
	routine	rts_entry_call
	save	%sp, -RTS_FRAME, %sp
	call	rts_lock
	 mov	%i0, %o0
	restore
	end	rts_entry_call

! The same, when the caller has locked the object, as to bring the barrier up to date.
!   Cycles    at most 26; then the entry and rts_unlock, or its service
	next_routine rts_entry_call_locked
	ld	[%o0 + RTS_OBJECT_BARRIER], %o2
	.if	RTS_EXCEPTIONS
	ld	[%o0 + RTS_OBJECT_PREVIOUS], %o3
	refuse_blocking %o3
	.endif
	 ldub	[%o2], %o2
	tst	%o2
	bne	1f
	 ld	[%o0 + RTS_OBJECT_WAITER], %o2
	.if	RTS_EXCEPTIONS
	tst	%o2
	bne	rts_waiter_violation
	.endif
	 return_through wait_service

1:	save	%sp, -RTS_FRAME, %sp
	ld	[%i0 + RTS_OBJECT_ENTRY], %g1
	mov	%i1, %o0
	call	%g1
	 mov	%i0, %o1
	ba	rts_unlock
	 restore
	end	rts_entry_call_locked

! Service: queues the running task on the entry, and unlocks the object.
!   In        %i0 the object; %i1 the argument
!   Cycles    20, then rts_block
	next_routine wait_service, local
	observable unlock, i0
	ld	[%i0 + RTS_OBJECT_PREVIOUS], %i2	! the task: it holds nothing else
	sethi	%hi(rts_kernel), kernel
	ld	[%i2 + RTS_HOLDER_RANK], %i3
	st	%i2, [kernel + %lo(holder)]
	st	%i1, [%i2 + RTS_TASK_ARGUMENT]
	observable wait, i0
	pil_of_rank %i3, %i4
	resume_at_pil %i4
	ba	rts_block
	 st	%i2, [%i0 + RTS_OBJECT_WAITER]
	end	wait_service
