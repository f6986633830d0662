! When timers count and interrupts arrive, in cycles.
	.include "mec.inc"

! Cycles from "begin" to the first instruction of the trap handler.
	.macro	entered name
	.rept	24
	nop
	.endr
	call	print_cycles
	 sub	%g6, %g3, %o0
	.asciz	"\name"
	.balign	4
	.endm

	.macro	arm scaler, counter, control=0x50e
	put	GPT_SCALER, \scaler
	put	GPT_COUNTER, \counter
	mov	\control, %l3
	begin
	st	%l3, [%g5 + TIMER_CONTROL]
	.endm

	.macro	sample name, register
	ld	[%g5 + \register], %l2
	show	\name, %l2
	.endm

	.macro	timer_pending name
	ld	[%g5 + INT_PENDING], %l2
	srl	%l2, 12, %l2
	show	\name, %l2
	.endm

! Cycles between the interrupts of two bytes that UART B sends back to back.
	.macro	frame name, control
	put	CONTROL, \control
	put	INT_CLEAR, 0x20
	st	%g0, [%g5 + UART_B]
1:	ld	[%g5 + UART_STATUS], %l2
	srl	%l2, 18, %l2
	btst	1, %l2
	be	1b
	 nop
	st	%g0, [%g5 + UART_B]
	st	%g0, [%g5 + POWER_DOWN]
	nop; nop; nop
	mov	%g3, %l3
	st	%g0, [%g5 + POWER_DOWN]
	nop; nop; nop
	sub	%l3, %g3, %l3
	mov	100, %l2			! until the line is idle
2:	deccc	%l2
	bne	2b
	 nop
	show	frame.\name, %l3
	.endm

	.macro	probes ws, value
	waitstates \value
	put	INT_MASK, 0x7ffe
	arm	0, 100;		sample \ws\().counter_after_load, GPT_COUNTER
	arm	9, 100;		sample \ws\().scaler_after_load, GPT_SCALER
	arm	0, 100
	mov	0x500, %l3
	st	%l3, [%g5 + TIMER_CONTROL]
	nop;			sample \ws\().counter_after_hold, GPT_COUNTER
	.irp	count, 1, 2, 3, 4, 5, 6
	put	TIMER_CONTROL, 0x500
	put	INT_CLEAR, 0x1000
	arm	0, \count
	nop;			timer_pending \ws\().pending_after_\count
	.endr

	mov	0x7fe, %l3			! level 12 is still pending
	begin
	st	%l3, [%g5 + INT_MASK];	entered \ws\().unmask
	.irp	count, 10, 11, 12
	arm	0, \count;	entered \ws\().timer_\count
	.endr
	arm	3, 4;		entered \ws\().timer_scaled
	.irp	count, 5, 6, 7, 40, 41
	arm	0, \count
	st	%g0, [%g5 + POWER_DOWN];	entered \ws\().wake_\count
	.endr
	put	TEST_CONTROL, 0x80000
	set	0x1000, %l3
	begin
	st	%l3, [%g5 + INT_FORCE];	entered \ws\().force
	put	TEST_CONTROL, 0

	wr	%g0, 0xfa0, %psr		! wake up with the interrupt held off
	nop; nop; nop
	arm	0, 40
	st	%g0, [%g5 + POWER_DOWN]
	end	\ws\().wake_without_trap
	begin
	st	%g0, [%g5 + POWER_DOWN]
	end	\ws\().power_down_while_pending
	put	INT_CLEAR, 0x1000
	wr	%g0, 0x0a0, %psr
	nop; nop; nop
	.endm

main:	probes	r0, 0
	probes	r1, 5
	probes	r3, 15
	waitstates 0
	.irp	count, 1, 2, 3, 4
	arm	0, \count
	st	%g0, [%g5 + POWER_DOWN];	entered r0.wake_\count
	.endr
	put	INT_MASK, 0x7ffe
	arm	0, 50, 0x50a;	sample load_while_held, GPT_COUNTER
	arm	0, 0, 0x50f
	put	INT_CLEAR, 0x1000
	nop; nop;	timer_pending reload_of_zero_interrupts
	arm	0, 2
	nop; nop; nop; nop; nop; nop
	put	GPT_COUNTER, 200
	put	TIMER_CONTROL, 0x505
	get	reload_of_expired_counter, GPT_COUNTER
	put	TIMER_CONTROL, 0x500
	put	INT_CLEAR, 0x1000
	arm	0, 0
	nop; nop;	timer_pending load_of_zero_interrupts

	put	INT_MASK, 0x7fde
	frame	parity, 0x02b80005
	frame	no_parity, 0x02a80005
	frame	two_stop_bits, 0x01f80005
	frame	half_rate, 0x01a00005
	ba,a	finish
	nop
