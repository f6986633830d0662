! Lazy switching of the FPU.
!
! The FPU holds the values of one context, its owner. Every switch and every handler starts with the
! FPU disabled, so a context's first floating-point instruction traps here, and only then, and only
! if it is not the owner, does anything move.
!
! The owner may have left an exception pending, which the next floating-point instruction takes,
! whoever issues it. With traps disabled that would be error mode. So the hand-over first probes:
! it goes back to the trapped window, with interrupts masked, for one such instruction. Either way
! a trap follows, into the same trap window, whose locals have been kept. A pending operation is
! put aside with its owner's registers. When they return it is issued again, at its own address
! and on the same operands, so its owner finds the FPU exactly as it was left.

#include "rts/kernel.inc"

#define user_pc	%l6	/* while the probe runs: where the FPU was asked for */
#define user_npc	%l7

	.macro	for_each_pair transfer, area
	.irp	n, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30
	.ifc	\transfer, std
	std	%f\n, [\area + RTS_FPU_REGISTERS + 4 * \n]
	.else
	ldd	[\area + RTS_FPU_REGISTERS + 4 * \n], %f\n
	.endif
	.endr
	.endm

! The fp_disabled trap.
!   Traps     disabled, in the trap window
!   Clobbers  nothing
!   Cycles    for the owner 9, then rts_trap_return; else 22, then the probe
	routine	rts_fpu_disabled
	sethi	%hi(rts_kernel), kernel
	ld	[kernel + %lo(context)], %l4
	ld	[kernel + %lo(fpu_owner)], %l5
	set	PSR_EF, %l3
	cmp	%l4, %l5
	be	rts_trap_return
	 bset	%l3, trap_psr

	mov	trap_pc, user_pc
	mov	trap_npc, user_npc
	or	trap_psr, PSR_PIL, %l3
	sethi	%hi(rts_fpu_probe), trap_pc
	or	trap_pc, %lo(rts_fpu_probe), trap_pc
	wr	%l3, %psr
	settle
	jmp	trap_pc
	 rett	trap_pc + 4
	end	rts_fpu_disabled

! The probe. It stores into the save area of the current window, which is free while that is in use.
!   Traps     enabled, at PIL 15, in the trapped window
!   Cycles    3, and 9 for the trap that follows
	next_routine rts_fpu_probe
	st	%fsr, [%sp]
	ta	TRAP_FPU_HAND_OVER
	end	rts_fpu_probe

! The fp_exception trap: either the probe has met the owner's exception, or the owner has.
!   In        %l3 the PSR; after the probe, %l5 the owner
!   Traps     disabled, in the trap window
!   Cycles    13, then rts_fpu_hand_over
	next_routine rts_fpu_exception
	set	rts_fpu_probe, %l4
	cmp	trap_pc, %l4
	.if	RTS_PROFILE == EXTENDED
	bne,a	rts_fpu_fault
	.else
	bne,a	unexpected_trap
	.endif
	 mov	%l3, trap_psr
	ld	[%l5 + RTS_CONTEXT_FPU], %l4
	std	%fq, [%l4 + RTS_FPU_QUEUE]
	end	rts_fpu_exception

! Moves the FPU from its owner to the running context, and goes back to where that asked for it.
!   In        %l5 the owner; user_pc, user_npc and trap_psr
!   Traps     disabled, in the trap window
!   Cycles    at most 155, then rts_trap_return
	next_routine rts_fpu_hand_over
	ld	[%l5 + RTS_CONTEXT_FPU], %l5
	sethi	%hi(rts_kernel), kernel
	st	%fsr, [%l5 + RTS_FPU_FSR]
	for_each_pair std, %l5

	ld	[kernel + %lo(context)], %l5
	st	%l5, [kernel + %lo(fpu_owner)]
	observable fpu-hand-over
	ld	[%l5 + RTS_CONTEXT_FPU], %l5
	mov	user_pc, trap_pc
	for_each_pair ldd, %l5
	ld	[%l5 + RTS_FPU_FSR], %fsr

	ld	[%l5 + RTS_FPU_QUEUE], %l4
	mov	user_npc, trap_npc
	tst	%l4
	be	rts_trap_return
	 st	%g0, [%l5 + RTS_FPU_QUEUE]
	jmp	%l4			! with a branch in its delay slot, runs one instruction there
	 ba	rts_trap_return
	end	rts_fpu_hand_over
