! Flight code under test: see limiter.test.ts.

	LIMIT = 100

	.text
! Clamps the torque command in %o0 to the range -LIMIT to LIMIT, in the same time for every value.
	.global	limit_torque
	.type	limit_torque, #function
limit_torque:
	cmp	%o0, LIMIT
	bg,a	1f
	 mov	LIMIT, %o0
1:	cmp	%o0, -LIMIT
	bl,a	2f
	 mov	-LIMIT, %o0
2:	retl
	 nop
	.size	limit_torque, . - limit_torque

! Prints the limited value of `command`.
	.global	main
	.type	main, #function
main:	save	%sp, -96, %sp
	set	command, %o0
	call	limit_torque
	 ld	[%o0], %o0
	call	rts_put_decimal
	 nop
	ret
	 restore %g0, 0, %o0
	.size	main, . - main

	.data
	.global	command
command:
	.word	0
