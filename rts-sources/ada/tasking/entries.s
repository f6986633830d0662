! Ada's entries over the kernel's. The kernel reads a barrier as a byte, while the compiler makes
! it a function; so the function's value is stored in that byte whenever the kernel will look.

	.include "rts/descriptors.inc"
	.include "support.inc"

! Protection_Entry, in s-tposen.ads: the kernel's descriptor, and then these.
	ENCLOSING = RTS_OBJECT_SIZE
	BARRIER = RTS_OBJECT_SIZE + 4
	ACTION = RTS_OBJECT_SIZE + 8
	CALLER = RTS_OBJECT_SIZE + 12
	IS_OPEN = RTS_OBJECT_SIZE + 16

! With the object in %i0 locked. The build tells the stack analysis where the call at `site` can go.
	.macro	evaluate_barrier site
	ld	[%i0 + BARRIER], %g1
	ld	[%i0 + ENCLOSING], %o0
	.global	\site
\site:	call	%g1
	 mov	1, %o1			! the entry's index
	stb	%o0, [%i0 + IS_OPEN]
	.endm

! Ends a protected procedure.
!   In        %o0 the object
!   Traps     enabled
!   Cycles    6 and rts_unlock; with a waiter, 12 more and the barrier
	function rts_ada_service_entry
	ld	[%o0 + RTS_OBJECT_WAITER], %o1
	tst	%o1
	be	rts_unlock
	 nop
	save	%sp, -MINIMUM_FRAME, %sp
	evaluate_barrier rts_ada_barrier_at_exit
	call	rts_unlock
	 restore
	end_function rts_ada_service_entry

! Calls the entry.
!   In        %o0 the object; %o1 the record of parameters
!   Traps     enabled
!   Cycles    24, the barrier, rts_lock and rts_entry_call_locked
	function rts_ada_entry_call
	save	%sp, -MINIMUM_FRAME, %sp
	call	rts_lock
	 mov	%i0, %o0
	call	rts_current_task
	 nop
	st	%o0, [%i0 + CALLER]
	evaluate_barrier rts_ada_barrier_at_call
	call	rts_entry_call_locked
	 restore
	end_function rts_ada_entry_call

! What the kernel calls as the entry. It takes no stack, so an object's declaration record can
! name the entry's own body.
!   In        %o0 the record of parameters; %o1 the object
!   Traps     enabled
!   Cycles    9, then the entry's body
	function rts_ada_run_entry
	ld	[%o1 + ACTION], %g1
	mov	%o0, %o2
	ld	[%o1 + ENCLOSING], %o0
	mov	%o2, %o1
	jmp	%g1
	 mov	1, %o2
	end_function rts_ada_run_entry
