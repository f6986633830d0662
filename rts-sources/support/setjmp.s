! setjmp and longjmp. All that a SPARC routine keeps across a call is in its register window,
! whose home is at its %sp. So the buffer needs only that and the return address.

	.include "support.inc"
	.include "stack-bounds.inc"

	BUFFER_SP = 0
	BUFFER_RETURN = 4
	FLUSH_WINDOWS = 3		! the software trap that the SPARC ABI assigns

! setjmp
!   Arguments  %o0 the buffer
!   Result     %o0 0, or later what longjmp was given
!   Clobbers   nothing else
!   Cycles     at most 9
	function setjmp
	st	%sp, [%o0 + BUFFER_SP]
	st	%o7, [%o0 + BUFFER_RETURN]
	retl
	 clr	%o0
	end_function setjmp

! longjmp: sends every window but its own to the stack, then returns as if setjmp's caller had
! called it, so that the underflow trap loads that window.
!   Arguments  %o0 the buffer, %o1 the value; 0 stands for 1
!   Traps      must be enabled
!   Cycles     12, the flush and one window underflow
	function longjmp
	save	%sp, -MINIMUM_FRAME, %sp
	ta	FLUSH_WINDOWS
	ld	[%i0 + BUFFER_SP], %fp
	ld	[%i0 + BUFFER_RETURN], %i7
	cmp	%i1, 1
	addx	%i1, 0, %i0
	ret
	 restore
	end_function longjmp
	stack_bound longjmp, MINIMUM_FRAME, returns=0
