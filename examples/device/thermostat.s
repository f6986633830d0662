! Samples the converter of converter.js once a second, until it reads 35 degrees.

	.include "ravenscar.inc"

	CONVERTER = 0x10000000			! I/O area 0
	START = 0
	RESULT = 4
	LIMIT = 350

	protected converter, ceiling=243
	attach	3, object=converter, handler=on_converted	! external interrupt 1
	suspension_object converted

	.text
	.global	main
main:	save	%sp, -96, %sp
	set	rts_clock_hz, %l2
	ld	[%l2], %l2			! one second
	call	rts_clock
	 nop
	mov	%o0, %l0			! the next release, in %l0:%l1
	mov	%o1, %l1

1:	set	CONVERTER, %o0
	st	%g0, [%o0 + START]
	set	converted, %o0
	call	rts_suspend_until_true
	 nop
	set	sample, %l3
	ld	[%l3], %l3
	call	rts_put_decimal
	 mov	%l3, %o0
	call	rts_put_char
	 mov	'\n', %o0
	cmp	%l3, LIMIT
	bge	2f
	 addcc	%l1, %l2, %l1
	addx	%l0, 0, %l0
	mov	%l0, %o0
	call	rts_delay_until
	 mov	%l1, %o1
	ba,a	1b

2:	call	rts_exit
	 clr	%o0

on_converted:
	save	%sp, -96, %sp
	set	CONVERTER, %l0
	ld	[%l0 + RESULT], %l0
	set	sample, %l1
	st	%l0, [%l1]
	set	converted, %o0
	call	rts_set_true
	 nop
	ret
	 restore

	.bss
	.balign	4
sample:	.skip	4
