! Shared by the support library: the routines that compiled code calls.
!
! Unless its header says otherwise, a support routine is a leaf that runs in its caller's
! register window, works in any trap state, and keeps no state, so tasks and handlers may all
! call it. Cycle figures run from the first instruction to the return, at zero wait states.
! A 64-bit value is a register pair, high word first.

! A callee may use the six argument words of its caller's frame. The sixteen bytes from here are
! aligned, and carry values between the integer and floating-point registers.
	SCRATCH = 72

! The smallest frame: a saved window, the structure pointer and the six argument words.
	MINIMUM_FRAME = 96

! Opens a routine in a section of its own, so that it is linked only when it is used.
	.macro	function name
	.section ".text.\name", "ax", @progbits
	.align	4
	entry_point \name
	.endm

! A further way into the routine that is open.
	.macro	entry_point name
	.weak	\name			! a program may bring its own
	.type	\name, #function
\name:
	.endm

	.macro	end_function names:vararg
	.irp	name, \names
	.size	\name, . - \name
	.endr
	.endm

! Negates high:low if sign is -1, and leaves it if sign is 0.
	.macro	apply_sign64 high, low, sign
	xor	\low, \sign, \low
	xor	\high, \sign, \high
	subcc	\low, \sign, \low
	subx	\high, \sign, \high
	.endm

! Leaves a leaf routine through another routine, which returns to the leaf's caller.
	.macro	tail_call routine
	mov	%o7, %g1
	call	\routine
	 mov	%g1, %o7
	.endm
