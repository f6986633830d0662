! Attaching handlers to interrupts. interrupts.S runs them.

#include "rts/kernel.inc"

! Installs every declared handler, after elaboration.
!   Traps     enabled
!   Cycles    12, and for each 13 and rts_install_handler
	routine	rts_install_handlers
	save	%sp, -RTS_FRAME, %sp
	set	__rts_interrupts_start, %l0
	set	__rts_interrupts_end, %l1
	ba	2f
	 cmp	%l0, %l1
1:	ldd	[%l0 + 8], %o2
	ldd	[%l0 + 16], %o4
	call	rts_install_handler
	 add	%l0, 24, %l0
	cmp	%l0, %l1
2:	bne,a	1b
	 ldd	[%l0], %o0
	ret
	 restore
	end	rts_install_handlers

! Builds a level's descriptor at the top of its stack and, if there is a handler, unmasks the level.
!   In        %o0 the level; %o1 the object; %o2 the stack's base; %o3 its size;
!             %o4 the handler, or 0; %o5 its argument
!   Traps     enabled
!   Cycles    32, rts_prepare_stack for 36 words, and rts_attach_handler
	routine	rts_install_handler
	save	%sp, -RTS_FRAME, %sp
	add	%i2, %i3, %o3
	sub	%o3, RTS_INTERRUPT_SIZE, %o0
	st	%i1, [%o0 + RTS_INTERRUPT_OBJECT]
	st	%o0, [%o0 + RTS_INTERRUPT_SELF]
	st	%g0, [%o0 + RTS_CONTEXT_CATCH]
	st	%g0, [%o0 + RTS_CONTEXT_USER]
	mov	%o0, %o3
	sub	%o0, RTS_FPU_SIZE, %o1
	call	rts_prepare_stack
	 mov	%i2, %o2
	set	rts_vectors, %l0
	sll	%i0, 2, %l1
	st	%o0, [%l0 + %l1]
	mov	%i5, %i2
	orcc	%i4, %g0, %i1
	bne	rts_attach_handler
	 restore
	retl
	 nop
	end	rts_install_handler

! Gives a level that has a stack its handler, and unmasks it.
!   In        %o0 the level; %o1 the handler; %o2 its argument
!   Raises    Program_Error if no stack was declared for the level
!   Traps     enabled
!   Cycles    30 with its service, then rts_trap_return
	routine	rts_attach_handler
	.if	RTS_EXCEPTIONS
	cmp	%o0, WATCHDOG_LEVEL
	bgu	rts_attachment_violation
	.endif
	 sll	%o0, 2, %o3
	set	rts_vectors, %o4
	ld	[%o4 + %o3], %o3
	.if	RTS_EXCEPTIONS
	tst	%o3
	be	rts_attachment_violation
	.endif
	 return_through attach_service
	end	rts_attach_handler

	next_routine attach_service, local
	st	%i1, [%i3 + RTS_INTERRUPT_HANDLER]
	st	%i2, [%i3 + RTS_INTERRUPT_ARGUMENT]
	set	MEC, %i3
	ld	[%i3 + MEC_MASK], %i1
	mov	1, %i2
	sll	%i2, %i0, %i2
	bclr	%i2, %i1
	ba	rts_trap_return
	 st	%i1, [%i3 + MEC_MASK]
	end	attach_service
