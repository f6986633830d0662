! Interrupt handlers.
!
! A handler is a protected procedure, called on behalf of whichever task was running. The object is
! certain to be free: its ceiling is at least the interrupt's priority, so the interrupt is masked
! while anybody holds it. For the same reason a level never nests within itself, and one static
! stack for each is enough. Nothing is put on the interrupted stack.
!
! The handler is part of the task that it interrupted. So it can be preempted like any other code,
! by a task above its ceiling, and it goes on when that task is next switched in.
!
! While it runs, its trap window is an ordinary frame, the first on its stack:
!   %l0 to %l2  the interrupted PSR, PC and nPC    %l4, %l5  the interrupted holder and context
!   %l3         the interrupt's descriptor         %l6, %l7  the interrupted %y and %g1

#include "rts/kernel.inc"

#define interrupt	%l3

! For each level, its descriptor or 0.
	datum	rts_vectors, .bss, 4
	.skip	4 * 16
	end	rts_vectors

! The watchdog's interrupt, the one that no PIL masks.
!   In        %l3 the PSR
!   Traps     disabled, in the trap window
!   Cycles    28, and 10 for each object held at the top priority; then rts_interrupt
	routine	rts_watchdog
! The probe of an FPU hand-over keeps its state in this window. It is called off, and the interrupt
! is taken at the instruction that asked for the FPU.
	set	rts_fpu_probe, %l4
	sub	trap_pc, %l4, %l4
	cmp	%l4, 4
	bgu,a	1f
	 mov	%l3, trap_psr
	mov	%l6, trap_pc
	mov	%l7, trap_npc

1:	sethi	%hi(rts_vectors + 4 * WATCHDOG_LEVEL), %l3
	.if	RTS_EXCEPTIONS
! Here alone the object may be in use. The handler cannot wait, nor go in beside the holder.
	ld	[%l3 + %lo(rts_vectors + 4 * WATCHDOG_LEVEL)], %l4
	sethi	%hi(holder), %l5
	ld	[%l5 + %lo(holder)], %l5
	tst	%l4
	be	unexpected_trap
	 nop
	ld	[%l4 + RTS_INTERRUPT_OBJECT], %l4
2:	cmp	%l5, %l4
	be	3f
	 ld	[%l5 + RTS_HOLDER_RANK], %l6
	cmp	%l6, (WATCHDOG_LEVEL << RTS_RANK_SHIFT) + RTS_RANK_PROTECTED
	be,a	2b
	 ld	[%l5 + RTS_OBJECT_PREVIOUS], %l5
	.endif
	ba	rts_interrupt
	 or	%l3, %lo(rts_vectors + 4 * WATCHDOG_LEVEL), %l3

	.if	RTS_EXCEPTIONS
3:	set	PSR_EF, %l4
	bclr	%l4, trap_psr
	mov	trap_pc, %i7
	set	rts_ceiling_violation, trap_pc
	ba	rts_trap_return
	 add	trap_pc, 4, trap_npc
	.endif
	end	rts_watchdog

! Runs the handler of an interrupt, then its object's entry if that is due, and dispatches.
!   In        %l3 the address of the level's vector
!   Traps     disabled, in the trap window
!   Clobbers  nothing
!   Cycles    58 to the handler, 46 more if it has to spill a window; 54 from its return back to
!             the interrupted code, 32 more if it has to fill one
	routine	rts_interrupt
	outermost
	publish	"interrupt_start", rts_interrupt
	ld	[%l3], interrupt
	check_can_spill %l4
	 rd	%wim, %l4
	tst	interrupt
	be	unexpected_trap
	 srl	%l4, trap_psr, %l5
	btst	1, %l5
	be	1f
	 mov	%g1, %l7
	spill_oldest_window %l4

1:	ld	[interrupt + RTS_CONTEXT_FPU], %o1
	sethi	%hi(rts_kernel), %g1
	ldd	[interrupt + RTS_INTERRUPT_OBJECT], %o2		! and self
	ldd	[%g1 + %lo(holder)], %l4			! and context
	std	%o2, [%g1 + %lo(holder)]
	st	%l4, [%o2 + RTS_OBJECT_PREVIOUS]
	observable handler-begin
	sub	%o1, RTS_INTERRUPT_FRAME, %sp
	observable lock, o2
	rd	%y, %l6
	std	%g2, [%sp + RTS_INTERRUPT_GLOBALS]
	std	%g4, [%sp + RTS_INTERRUPT_GLOBALS + 8]
	std	%g6, [%sp + RTS_INTERRUPT_GLOBALS + 16]

! The handler may take the FPU, so the interrupted code has to ask for it again too.
	set	PSR_EF, %g1
	bclr	%g1, trap_psr
	ld	[%o2 + RTS_OBJECT_PIL], %g2
	andn	trap_psr, PSR_PIL, %g1
	bset	%g2, %g1
	wr	%g1, %psr			! the new PIL first, or the old one could let a level in
	ld	[interrupt + RTS_INTERRUPT_HANDLER], %g2
	ld	[interrupt + RTS_INTERRUPT_ARGUMENT], %o0
	wr	%g1, PSR_ET, %psr
	call	%g2
	 nop

! From here %l3 is the object, and %o2 the task that was served, or 0.
	ld	[interrupt + RTS_INTERRUPT_OBJECT], %l3
	ld	[%l3 + RTS_OBJECT_WAITER], %o2
	tst	%o2
	be	2f
	 ld	[%l3 + RTS_OBJECT_BARRIER], %o3
	ldub	[%o3], %o3
	tst	%o3
	be,a	2f
	 clr	%o2
	call	rts_serve_waiter
	 mov	%l3, %o0

2:	or	trap_psr, PSR_PIL, %g1
	wr	%g1, %psr			! traps are disabled again
	ldd	[%sp + RTS_INTERRUPT_GLOBALS], %g2
	ldd	[%sp + RTS_INTERRUPT_GLOBALS + 8], %g4
	ldd	[%sp + RTS_INTERRUPT_GLOBALS + 16], %g6
	observable unlock, l3
	sethi	%hi(rts_kernel), kernel
	std	%l4, [kernel + %lo(holder)]	! and context
	observable handler-end
	wr	%l6, %y

! The handler's calls may have spilled the interrupted window, and rett cannot trap to fill it.
	rd	%wim, %o0
	map_windows trap_psr, %o0, %o1
	btst	2, %o1
	be	3f
	 mov	%l7, %g1
	advance_invalid_window %o0, %o1
	restore
	fill_window
	save

3:	ld	[kernel + %lo(ready)], %o0
	ld	[%l4 + RTS_HOLDER_RANK], %o1
	ld	[%o0 + RTS_TASK_READY_RANK], %o0
	tst	%o2
	bne	4f
	 cmp	%o0, %o1
	ble	rts_trap_return
4:	 service_call rts_save_scratch
	 nop
	orcc	%o2, %g0, %i0
	bne	rts_release
	 nop
	ba,a	rts_dispatch
	publish	"interrupt_end", .Linterrupt_end
.Linterrupt_end:
	end_outermost
	end	rts_interrupt

! Runs an object's entry for its waiter, at the end of a handler.
!   In        %o0 the object, locked, with its barrier open; %o2 its waiter
!   Out       %o2 the same
!   Traps     enabled
!   Cycles    14 and the entry
	routine	rts_serve_waiter
	save	%sp, -RTS_FRAME, %sp
	serve_by_proxy %i0, %i2
	ret
	 restore
	end	rts_serve_waiter
