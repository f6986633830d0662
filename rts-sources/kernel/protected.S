! Protected objects, by ceiling locking.
!
! On one processor the ceiling is the lock. While a task runs at an object's ceiling, nobody who may
! call the object can run; so locking only makes the object the task's holder, in a single store,
! and the object remembers the holder before it. Ceilings at interrupt priorities also change the
! PIL, which takes a service.

#include "rts/kernel.inc"

! Starts a protected action.
!   In        %o0 the object
!   Raises    Program_Error if the active priority is above the ceiling, or the task holds the object
!   Traps     enabled
!   Cycles    19; at an interrupt priority 20, then its service; up to 12 more for each object
!             already held at the same ceiling
	routine	rts_lock
	sethi	%hi(holder), %o5
	ld	[%o5 + %lo(holder)], %o1
	ld	[%o0 + RTS_HOLDER_RANK], %o2
	.if	RTS_EXCEPTIONS
	ld	[%o1 + RTS_HOLDER_RANK], %o3
	mov	%o1, %o4
	cmp	%o3, %o2
	bge	check_nesting
	.endif
checked:
	 cmp	%o2, RANK_LEVEL_1
	bl,a	1f
	 st	%o0, [%o5 + %lo(holder)]	! from here on, the object is ours to write
	return_through raise_level_service
	observable lock, o0
1:	retl
	 st	%o1, [%o0 + RTS_OBJECT_PREVIOUS]

	.if	RTS_EXCEPTIONS
! Only the innermost holders can have the same ceiling, so only they can be this object.
check_nesting:
	cmp	%o3, %o2
	bg	rts_ceiling_violation
	 nop
	bl	checked
	 cmp	%o4, %o0
	be	rts_blocking_violation
	 ld	[%o4 + RTS_OBJECT_PREVIOUS], %o4
	ba	check_nesting
	 ld	[%o4 + RTS_HOLDER_RANK], %o3
	.endif
	end	rts_lock

! Service: the rest of rts_lock, for a ceiling at an interrupt priority.
!   In        %i0 the object; %i1 the holder so far; %i5 %hi(rts_kernel)
!   Cycles    11, then rts_trap_return
	next_routine raise_level_service, local
	ld	[%i0 + RTS_OBJECT_PIL], %i2
	st	%i0, [%i5 + %lo(holder)]
	st	%i1, [%i0 + RTS_OBJECT_PREVIOUS]
	observable lock, i0
	bclr	PSR_PIL, trap_psr
	ba	rts_trap_return
	 bset	%i2, trap_psr
	end	raise_level_service

! Ends the innermost protected action. If a task waits on the entry and the barrier is open, the
! entry is first run here, on its behalf. This is a dispatching point.
!   In        %o0 the object
!   Traps     enabled
!   Cycles    22; with a waiter or at an interrupt priority, at most 35 and any entry, then its service
	routine	rts_unlock
	ldd	[%o0 + RTS_OBJECT_WAITER], %o2		! and PIL
	ld	[%o0 + RTS_OBJECT_PREVIOUS], %o1
	orcc	%o2, %o3, %g0
	bne	2f
	 sethi	%hi(rts_kernel), %o5

! An interrupt that comes after the store dispatches for itself, and one that comes before it has
! changed the queue before it is read. So the comparison can at worst ask for a needless dispatch.
	observable unlock, o0
1:	st	%o1, [%o5 + %lo(holder)]
	ld	[%o5 + %lo(ready)], %o2
	ld	[%o1 + RTS_HOLDER_RANK], %o1
	ld	[%o2 + RTS_TASK_READY_RANK], %o2
	cmp	%o2, %o1
	retl
	 tg	TRAP_DISPATCH

2:	tst	%o2
	be	4f
	 ld	[%o0 + RTS_OBJECT_BARRIER], %o4
	ldub	[%o4], %o4
	tst	%o4
	bne	3f
	 tst	%o3
	be	1b
	 clr	%o2
	ba,a	4f

3:	save	%sp, -RTS_FRAME, %sp
	serve_by_proxy %i0, %i2
	restore
4:	return_through unlock_service
	end	rts_unlock

! Service: the rest of rts_unlock.
!   In        %i0 the object; %i1 the holder to go back to; %i2 the task that was served, or 0
!   Cycles    15, then rts_release or rts_dispatch
	next_routine unlock_service, local
	observable unlock, i0
	ld	[%i1 + RTS_HOLDER_RANK], %i3
	st	%i1, [%i5 + %lo(holder)]
	pil_of_rank %i3, %i4
	resume_at_pil %i4
	orcc	%i2, %g0, %i0
	bne	rts_release
	 nop
	ba,a	rts_dispatch
	end	unlock_service

! Fills in a protected object, for a language that declares them at run time.
!   In        %o0 the object, all zero; %o1 its ceiling; %o2 the address of its barrier, or 0;
!             %o3 its entry, or 0
!   Traps     enabled
!   Cycles    19
	routine	rts_init_protected
	std	%o2, [%o0 + RTS_OBJECT_BARRIER]		! and entry
	rank_of_priority %o1
	pil_of_rank %o1, %o2
	bset	RTS_RANK_PROTECTED, %o1
	st	%o1, [%o0 + RTS_HOLDER_RANK]
	retl
	 st	%o2, [%o0 + RTS_OBJECT_PIL]
	end	rts_init_protected
