! The trap table: 256 slots of four instructions. The image starts at its first.
!
! A slot runs in the trap window with traps disabled. Handlers that a program may not need are weak
! here, and mean "unexpected" until the unit that defines them is linked.

#include "rts/kernel.inc"

! Goes to `handler` with the PSR in trap_psr.
	.macro	slot handler, count=1
	.rept	\count
	rd	%psr, trap_psr
	sethi	%hi(\handler), %l3
	jmp	%l3 + %lo(\handler)
	 nop
	.endr
	.endm

	.macro	unexpected count=1
	slot	unexpected_trap, \count
	.endm

	.macro	kernel_slot handler
	.if	RTS_PROFILE == ZFP
	unexpected
	.else
	slot	\handler
	.endif
	.endm

! The same with the PSR in %l3: these can strike during an FPU hand-over, which needs trap_psr kept.
	.macro	hand_over_slot handler
	.if	RTS_PROFILE == ZFP
	unexpected
	.else
	rd	%psr, %l3
	sethi	%hi(\handler), %l4
	jmp	%l4 + %lo(\handler)
	 nop
	.endif
	.endm

	.macro	interrupts levels:vararg
	.irp	level, \levels
	.if	RTS_PROFILE == ZFP
	unexpected
	.else
	rd	%psr, trap_psr
	sethi	%hi(rts_vectors + 4 * \level), %l3
	ba	rts_interrupt
	 or	%l3, %lo(rts_vectors + 4 * \level), %l3
	.endif
	.endr
	.endm

! A fault, which the extended profile turns into an exception.
	.macro	fault exception, message
	.if	RTS_PROFILE == EXTENDED
	.pushsection .rodata.rts_faults, "a", @progbits
	.balign	4
.Lfault\@:
	.word	\exception
	.asciz	"\message"
	.popsection
	rd	%psr, trap_psr
	sethi	%hi(.Lfault\@), %l3
	ba	rts_hardware_fault
	 or	%l3, %lo(.Lfault\@), %l3
	.else
	unexpected
	.endif
	.endm

! A software trap that goes on after its `ta`.
	.macro	call_slot jump, target
	mov	trap_npc, trap_pc
	add	trap_npc, 4, trap_npc
	\jump	\target
	 rd	%psr, trap_psr
	.endm

! Traps are disabled here, so a further one puts the processor in error mode.
	.macro	halt_slot trap, operand
	nop
	nop
	nop
	\trap	\operand
	.endm

	.section .rts.trap_table, "ax", @progbits
	.balign	4096
	next_routine rts_trap_table
	slot	rts_start					! 0x00 reset
	fault	rts_storage_error, "instruction access exception"
	fault	rts_program_error, "illegal instruction"
	fault	rts_program_error, "privileged instruction"
	kernel_slot rts_fpu_disabled				! 0x04
	rd	%wim, %l3					! 0x05
	mov	%g1, %l7
	ba	rts_window_overflow
	 rd	%psr, trap_psr
	rd	%wim, %l3					! 0x06
	srl	%l3, WINDOWS - 1, %l4
	ba	rts_window_underflow
	 sll	%l3, 1, %l3
	fault	rts_program_error, "misaligned address"
	hand_over_slot rts_fpu_exception			! 0x08
	fault	rts_storage_error, "data access exception"
	fault	rts_constraint_error, "tag overflow"
	unexpected 6						! 0x0b to 0x10

	interrupts 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11		! 0x11 to 0x1b
	kernel_slot rts_alarm
	kernel_slot rts_clock_wrap
	interrupts 14
	hand_over_slot rts_watchdog

	unexpected 4						! 0x20 to 0x23
	fault	rts_program_error, "coprocessor instruction"
	unexpected 0x80 - 0x25

	halt_slot ta, TRAP_HALT					! 0x80
	unexpected						! debuggers set breakpoints with it
	fault	rts_constraint_error, "division by zero"	! TRAP_DIVISION_BY_ZERO
	call_slot ba, rts_flush_windows				! TRAP_FLUSH_WINDOWS
	unexpected TRAP_KERNEL_CALL - TRAP_FLUSH_WINDOWS - 1
	.if	RTS_PROFILE == ZFP
	unexpected 2
	.else
	call_slot jmp, %g1					! TRAP_KERNEL_CALL
	call_slot ba, rts_dispatch				! TRAP_DISPATCH
	.endif
	hand_over_slot rts_fpu_hand_over			! TRAP_FPU_HAND_OVER
	.if	RTS_EXCEPTIONS
	halt_slot unimp, 0					! TRAP_UNHANDLED
	.else
	unexpected
	.endif
	end	rts_trap_table

	.if	RTS_PROFILE <> ZFP
	.weak	rts_vectors, rts_watchdog, rts_interrupt, rts_alarm

! Stands in for those three routines in programs without their units.
!   Traps     disabled
!   Cycles    2 or 3
	routine	unit_not_linked, local
rts_watchdog:
	mov	%l3, trap_psr
rts_interrupt:
rts_alarm:
	ba	unexpected_trap
	 nop
	end	unit_not_linked
	.endif
