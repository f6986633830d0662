! A periodic task releases a sporadic one, which reports. `make run` builds and simulates it.

	.include "ravenscar.inc"

	task	ticker, priority=20, stack=auto, body=ticker_body
	task	reporter, priority=10, stack=auto, body=reporter_body
	suspension_object tick

	TICKS = 3

	.section .rodata
label:	.asciz	"tick "

	.text
! The tasks go on when this returns.
	.global	main
	.type	main, #function
main:	retl
	 clr	%o0
	.size	main, . - main

! Keeps its next release in %l0:%l1, so it does not drift.
	.type	ticker_body, #function
ticker_body:
	save	%sp, -96, %sp
	set	rts_clock_hz, %l2
	call	rts_clock
	 ld	[%l2], %l2			! the period: one second
	mov	%o0, %l0
	mov	%o1, %l1
1:	addcc	%l1, %l2, %l1
	addx	%l0, 0, %l0
	mov	%l0, %o0
	call	rts_delay_until
	 mov	%l1, %o1
	set	tick, %o0
	call	rts_set_true
	 nop
	ba,a	1b
	.size	ticker_body, . - ticker_body

	.type	reporter_body, #function
reporter_body:
	save	%sp, -96, %sp
	clr	%l0
1:	set	tick, %o0
	call	rts_suspend_until_true
	 inc	%l0
	set	label, %o0
	call	rts_put_string
	 nop
	call	rts_put_decimal
	 mov	%l0, %o0
	call	rts_put_char
	 mov	'\n', %o0
	cmp	%l0, TICKS
	bne	1b
	 nop
	call	rts_exit
	 clr	%o0
	.size	reporter_body, . - reporter_body
