! `fast` wakes every PERIOD cycles, preempts `slow`, and on every second tick releases `sporadic`.
	.include "ravenscar.inc"
	.include "stack-bounds.inc"

	PERIOD = 10000
	TICKS = 8

	task	fast, priority=30, stack=2048, body=fast_body
	task	sporadic, priority=20, stack=1024, body=sporadic_body
	task	slow, priority=10, stack=1024, body=slow_body
	protected shared, ceiling=30
	protected button, ceiling=243
	attach	3, object=button, handler=on_press
	suspension_object go

	.macro	function name
	.text
	.global	\name
	.type	\name, #function
\name:
	.endm

	.macro	end_function name
	.size	\name, . - \name
	.endm

	.macro	invoke routine, argument
	set	\argument, %o0
	call	\routine
	 nop
	.endm

	.data
	.balign	4
	.global	ticks
ticks:	.word	0
spins:	.word	0
half:	.single	0.5

	function main
	retl
	 clr	%o0
	end_function main

	function fast_body
	save	%sp, -96, %sp
	clr	%l0
	clr	%l1
1:	set	PERIOD, %o1
	add	%l1, %o1, %l1
	mov	%l1, %o1
	call	rts_delay_until
	 clr	%o0
tick:	inc	%l0
	set	ticks, %l2
count:	st	%l0, [%l2]
	fadds	%f0, %f0, %f0
	invoke	rts_lock, shared
	invoke	descend, 10
	invoke	rts_unlock, shared
	invoke	rts_put_char, '.'
	btst	1, %l0
	bne	2f
	 nop
	invoke	rts_set_true, go
2:	cmp	%l0, TICKS
	bne	1b
	 nop
	invoke	rts_exit, 3
	end_function fast_body

! Opens %o0 + 1 frames, which is more than there are windows.
	function descend
	save	%sp, -96, %sp
	tst	%i0
	be	bottom
	 nop
	call	descend
	 sub	%i0, 1, %o0
	ret
	 restore
bottom:	ret
	 restore
	end_function descend
	stack_recursion descend, 11

	function sporadic_body
	save	%sp, -96, %sp
1:	invoke	rts_suspend_until_true, go
	ba,a	1b
	end_function sporadic_body

	function slow_body
	save	%sp, -96, %sp
	set	half, %o0
	ld	[%o0], %f4
	call	spin
	 mov	42, %l7
	end_function slow_body

	function spin
	set	spins, %o0
1:	ld	[%o0], %o1
	inc	%o1
	fmovs	%f4, %f5
	ba	1b
	 st	%o1, [%o0]
	end_function spin

	function on_press
	save	%sp, -96, %sp
	call	pressed
	 nop
	ret
	 restore
	end_function on_press

	function pressed
	retl
	 nop
	end_function pressed
