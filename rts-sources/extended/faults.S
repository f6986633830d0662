! Hardware traps as exceptions. The trap table says which trap gives which.

#include "rts/kernel.inc"

	FSR_QUEUE_NOT_EMPTY = 1 << 13

	.section .rodata.rts_fpu_fault, "a", @progbits
	.balign	4
fpu_fault:
	.word	rts_constraint_error
	.asciz	"floating-point exception"

! A floating-point exception of the running context. The FPU takes no more work until its queue
! has been read. The trapped window's save area is free to read it into.
!   Traps     disabled, in the trap window
!   Cycles    15, then rts_hardware_fault
	routine	rts_fpu_fault
	st	%fsr, [%fp]
	ld	[%fp], %l3
	set	FSR_QUEUE_NOT_EMPTY, %l4
	btst	%l4, %l3
	bne,a	1f
	 std	%fq, [%fp]
1:	set	fpu_fault, %l3
	end	rts_fpu_fault

! Leaves the trap as if the trapped instruction had been a call of rts_raise.
!   In        %l3 the address of the exception's word, which the message follows
!   Traps     disabled, in the trap window
!   Cycles    8, rts_trap_return and rts_raise
	next_routine rts_hardware_fault
	ld	[%l3], %i0
	add	%l3, 4, %i1
	mov	trap_pc, %i7
	set	rts_raise, trap_pc
	ba	rts_trap_return
	 add	trap_pc, 4, trap_npc
	end	rts_hardware_fault
