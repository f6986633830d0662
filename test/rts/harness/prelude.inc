! Shorthand for the run time's test programs. The macros clobber what a call does.

	.include "ravenscar.inc"
	.include "exceptions.inc"

	MEC = 0x01f80000
	MEC_POWER_DOWN = 0x08
	MEC_MASK = 0x4c
	MEC_FORCE = 0x54
	MEC_TEST_CONTROL = 0xd0
	PSR_EF = 0x1000
	FSR_TRAP_ON_ZERO_DIVIDE = 1 << 24

! Frames have room for two catch frames, at -32 and -64.
	.macro	proc name
	leaf	\name
	save	%sp, -160, %sp
	.endm

	.macro	leaf name
	.text
	.global	\name
	.type	\name, #function
\name:
	.endm

	.macro	endproc result=%g0
	ret
	 restore %g0, \result, %o0
	.endm

	.macro	variable name, value=0
	.pushsection .data
	.balign	8
\name:	.word	\value, 0
	.popsection
	.endm

	.macro	put name, value
	set	\name, %o0
	set	\value, %o1
	st	%o1, [%o0]
	.endm

	.macro	get name, register
	set	\name, %o0
	ld	[%o0], \register
	.endm

! A barrier is the first byte of a variable.
	.macro	open name
	put	\name, -1
	.endm

	.macro	close name
	put	\name, 0
	.endm

	.macro	do routine, first=0, second=0, third=0
	set	\first, %o0
	set	\second, %o1
	set	\third, %o2
	call	\routine
	 nop
	.endm

! Prints a word and a space.
	.macro	say text
	.pushsection .rodata
.Ltext\@:
	.asciz	"\text "
	.popsection
	do	rts_put_string, .Ltext\@
	.endm

	.macro	show register
	mov	\register, %o0
	call	rts_put_decimal
	 nop
	do	rts_put_char, 32
	.endm

	.macro	show_string register
	mov	\register, %o0
	call	rts_put_string
	 nop
	do	rts_put_char, 32
	.endm

	.macro	at time
	do	rts_delay_until, 0, \time
	.endm

	.macro	forever
	do	rts_delay_until, -1, -1
	.endm

	.macro	busy_until time
.Lbusy\@:
	call	rts_clock
	 nop
	set	\time, %o2
	cmp	%o1, %o2
	blu	.Lbusy\@
	 nop
	.endm

	.macro	quit status=0
	do	rts_exit, \status
	.endm

! Raises an interrupt through the MEC's test mode. Unless masked, it is taken within the macro.
	.macro	force level
	set	MEC, %o0
	set	1 << 19, %o1
	st	%o1, [%o0 + MEC_TEST_CONTROL]
	ld	[%o0 + MEC_FORCE], %o2
	set	1 << \level, %o1
	bset	%o2, %o1
	st	%o1, [%o0 + MEC_FORCE]
	nop
	nop
	nop
	.endm

! Changes the baud rate, which ends the simulator's instant transmission.
	.macro	slow_uart
	set	MEC, %o0
	ld	[%o0], %o1
	set	0xff000000, %o2
	bclr	%o2, %o1
	set	0x03000000, %o2
	bset	%o2, %o1
	st	%o1, [%o0]
	.endm

! descend(depth, routine, argument) calls routine(argument) below so many frames of its own.
	.section .text.descend, "ax"
descend:
	save	%sp, -96, %sp
	subcc	%i0, 1, %o0
	be	1f
	 mov	%i1, %o1
	call	descend
	 mov	%i2, %o2
	ret
	 restore
1:	call	%i1
	 mov	%i2, %o0
	ret
	 restore

nothing:
	retl
	 nop
