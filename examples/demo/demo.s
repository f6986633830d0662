! A small on-board system: one axis of a satellite is turned to point at a target.
!
!	erc32 run examples/demo/demo.s
!
!   control     every 50 ms     computes the wheel's torque, in double precision
!   gyro        every 10 ms     plays the satellite: integrates torque to rate and angle, in single
!   telemetry   every 250 ms    reports the angle, sends a beacon on UART B, and ends the mission
!   on_uart_b   interrupt 5     counts the beacons sent, and asks for a manoeuvre at every fourth
!   manoeuvre   sporadic        waits on the entry of `link`, and sets the next target

	.include "ravenscar.inc"

	task	gyro, priority=40, stack=1024, body=gyro_body
	task	control, priority=30, stack=1024, body=control_body
	task	manoeuvre, priority=20, stack=1536, body=manoeuvre_body
	task	telemetry, priority=10, stack=1536, body=telemetry_body

	protected attitude, ceiling=40
	protected console, ceiling=20
	protected link, ceiling=245, barrier=manoeuvre_due, entry=take_request
	attach	5, object=link, handler=on_uart_b, stack=1024

	MEC = 0x01f80000
	UART_B = 0xe4
	REPORTS = 12

	.macro	function name
	.text
	.type	\name, #function
\name:
	.endm

	.macro	end_function name
	.size	\name, . - \name
	.endm

! Calls `routine` with the address or number `argument`.
	.macro	invoke routine, argument
	set	\argument, %o0
	call	\routine
	 nop
	.endm

	.macro	print text
	.pushsection .rodata
.Ltext\@:
	.asciz	"\text"
	.popsection
	invoke	rts_put_string, .Ltext\@
	.endm

! A periodic task keeps its next release in %l0:%l1 and its period in %l2, so it does not drift.
	.macro	start_cycle milliseconds
	set	millisecond, %o0
	ld	[%o0], %o0
	call	.umul
	 mov	\milliseconds, %o1
	mov	%o0, %l2
	set	epoch, %o0
	ldd	[%o0], %l0
	.endm

	.macro	await_release
	addcc	%l1, %l2, %l1
	addx	%l0, 0, %l0
	mov	%l0, %o0
	call	rts_delay_until
	 mov	%l1, %o1
	.endm

	.data
	.balign	8
epoch:		.word	0, 0
millisecond:	.word	0		! in cycles

state:					! guarded by `attitude`; in degrees and seconds
	ANGLE = . - state
	.single	0
	RATE = . - state
	.single	0
	TORQUE = . - state
	.single	0
	TARGET = . - state
	.single	30

beacons:	.word	0		! guarded by `link`
manoeuvre_due:	.byte	0

	.section .rodata
	.balign	8
stiffness:	.double	49
damping:	.double	12.5
gyro_step:	.single	0.01
hundred:	.single	100
targets:	.word	-15, 45, 0

! Runs first, alone.
	.global	elaborate
	function elaborate
	save	%sp, -96, %sp
	set	rts_clock_hz, %o0
	ld	[%o0], %o0
	call	.udiv
	 mov	1000, %o1
	set	millisecond, %o1
	st	%o0, [%o1]
	print	"ERC32 attitude demo: pointing at 30 degrees\n"
	call	rts_clock
	 nop
	set	epoch, %o2
	std	%o0, [%o2]
	ret
	 restore
	end_function elaborate

! The tasks do all the work, and go on when this returns.
	.global	main
	function main
	retl
	 clr	%o0
	end_function main

	function gyro_body
	save	%sp, -96, %sp
	start_cycle 10
	set	state, %l3
	set	gyro_step, %o0
	ld	[%o0], %f8			! stays here while other tasks use the FPU
1:	await_release
	invoke	rts_lock, attitude
	ld	[%l3 + TORQUE], %f0
	ld	[%l3 + RATE], %f1
	ld	[%l3 + ANGLE], %f2
	fmuls	%f0, %f8, %f0
	fadds	%f1, %f0, %f1
	fmuls	%f1, %f8, %f0
	fadds	%f2, %f0, %f2
	st	%f1, [%l3 + RATE]
	st	%f2, [%l3 + ANGLE]
	invoke	rts_unlock, attitude
	ba,a	1b
	end_function gyro_body

! torque = stiffness * (target - angle) - damping * rate
	function control_body
	save	%sp, -96, %sp
	start_cycle 50
	set	state, %l3
	set	stiffness, %o0
	ldd	[%o0], %f8
	ldd	[%o0 + damping - stiffness], %f10
1:	await_release
	invoke	rts_lock, attitude
	ld	[%l3 + TARGET], %f0
	ld	[%l3 + ANGLE], %f1
	ld	[%l3 + RATE], %f6
	fsubs	%f0, %f1, %f0
	fstod	%f0, %f2
	fstod	%f6, %f4
	fmuld	%f2, %f8, %f2
	fmuld	%f4, %f10, %f4
	fsubd	%f2, %f4, %f2
	fdtos	%f2, %f0
	st	%f0, [%l3 + TORQUE]
	invoke	rts_unlock, attitude
	ba,a	1b
	end_function control_body

	function telemetry_body
	save	%sp, -104, %sp
	start_cycle 250
	set	state, %l3
	mov	REPORTS, %l4
1:	await_release
	invoke	rts_lock, attitude
	ld	[%l3 + ANGLE], %f0
	invoke	rts_unlock, attitude
	set	hundred, %o0
	ld	[%o0], %f1
	fmuls	%f0, %f1, %f0
	fstoi	%f0, %f0
	st	%f0, [%fp - 4]

	call	begin_line
	 nop
	print	"telemetry  angle "
	call	print_hundredths
	 ld	[%fp - 4], %o0
	call	end_line
	 nop

	deccc	%l4
	be	2f
	 mov	'B', %o0
	set	MEC, %o1
	ba	1b
	 st	%o0, [%o1 + UART_B]		! the UART interrupts when it has sent this

2:	call	begin_line
	 nop
	print	"mission complete\n"
	call	rts_exit
	 clr	%o0
	end_function telemetry_body

! The handler of interrupt 5: a protected procedure of `link`.
	function on_uart_b
	set	beacons, %o0
	ld	[%o0], %o1
	inc	%o1
	st	%o1, [%o0]
	btst	3, %o1
	mov	1, %o1
	be,a	1f
	 stb	%o1, [%o0 + manoeuvre_due - beacons]
1:	retl
	 nop
	end_function on_uart_b

! The entry of `link`. It runs in the handler, on behalf of the waiting task.
!   %o0 where to put the count of beacons
	function take_request
	set	beacons, %o1
	clrb	[%o1 + manoeuvre_due - beacons]
	ld	[%o1], %o1
	retl
	 st	%o1, [%o0]
	end_function take_request

	function manoeuvre_body
	save	%sp, -104, %sp
	set	state, %l3
	set	targets, %l4
1:	set	link, %o0
	call	rts_entry_call
	 sub	%fp, 4, %o1

	ld	[%l4], %f0
	fitos	%f0, %f0
	invoke	rts_lock, attitude
	st	%f0, [%l3 + TARGET]
	invoke	rts_unlock, attitude

	call	begin_line
	 nop
	print	"manoeuvre  after "
	call	rts_put_decimal
	 ld	[%fp - 4], %o0
	print	" beacons, new target "
	call	rts_put_decimal
	 ld	[%l4], %o0
	call	end_line
	 add	%l4, 4, %l4
	ba,a	1b
	end_function manoeuvre_body

! Takes the console, and prints the time in seconds.
	function begin_line
	save	%sp, -96, %sp
	invoke	rts_lock, console
	call	rts_clock
	 nop
	set	epoch, %l0
	ld	[%l0 + 4], %o0
	sub	%o1, %o0, %o0			! the mission is shorter than 2^32 cycles
	call	.udiv
	 ld	[%l0 + millisecond - epoch], %o1
	call	.udiv
	 mov	10, %o1
	call	print_hundredths
	 nop
	print	" s  "
	ret
	 restore
	end_function begin_line

	function end_line
	save	%sp, -96, %sp
	call	rts_put_char
	 mov	'\n', %o0
	invoke	rts_unlock, console
	ret
	 restore
	end_function end_line

! Prints %o0 / 100, with two decimals.
	function print_hundredths
	save	%sp, -96, %sp
	tst	%i0
	bge	1f
	 mov	'-', %o0
	call	rts_put_char
	 neg	%i0
1:	mov	%i0, %o0
	call	.udiv
	 mov	100, %o1
	call	rts_put_decimal
	 nop
	call	rts_put_char
	 mov	'.', %o0
	mov	%i0, %o0
	call	.urem
	 mov	100, %o1
	cmp	%o0, 10
	bgeu	2f
	 mov	%o0, %i0
	call	rts_put_char
	 mov	'0', %o0
2:	ba	rts_put_decimal
	 restore
	end_function print_hundredths
