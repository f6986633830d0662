! Multiplication. SPARC V7 has only a multiply step, which takes one bit of the multiplier from Y
! per cycle. The smaller operand is made the multiplier, so most products need 8 or 16 steps.

	.include "support.inc"

	.macro	steps count
	.rept	\count
	mulscc	%o4, %o1, %o4
	.endr
	.endm

! The steps treat the multiplier (%o0) as unsigned and the multiplicand (%o1) as signed. The
! high word is then corrected for whichever of the two was meant the other way.
	.macro	multiply signed
	cmp	%o0, %o1
	bleu	1f
	 mov	%o0, %o2
	mov	%o1, %o0
	mov	%o2, %o1
1:	wr	%o0, %y
	.if	\signed
	sra	%o0, 31, %o3
	and	%o3, %o1, %o3
	neg	%o3			! the correction
	.else
	sra	%o1, 31, %o3
	and	%o3, %o0, %o3		! the correction
	.endif
	andncc	%o0, 0xff, %o4		! a zero here also clears the sum, N and V for the steps
	be	2f
	 mov	8, %o5
	srl	%o0, 16, %o4
	tst	%o4
	bne	3f
	 mov	16, %o5
	steps	8
2:	steps	8
	mulscc	%o4, %g0, %o4		! %o4 is the product >> %o5; the rest is at the top of Y
	rd	%y, %o2
	sll	%o4, %o5, %o0
	neg	%o5
	srl	%o2, %o5, %o2
	or	%o0, %o2, %o0
	sra	%o4, %o5, %o4
	retl
	 addcc	%o4, %o3, %o1

3:	andcc	%g0, %g0, %o4
	steps	32
	mulscc	%o4, %g0, %o4
	rd	%y, %o0
	retl
	 addcc	%o4, %o3, %o1
	.endm

! .umul, .mul: unsigned and signed multiplication. GCC calls .umul for both.
!   Arguments  %o0, %o1
!   Result     %o0 low word, %o1 high word, Z set if the high word is zero
!   Clobbers   %o2-%o5, Y, condition codes
!   Cycles     at most 54; 29 if an operand is below 2^8, 41 if below 2^16
	function .umul
	multiply signed=0
	end_function .umul

	function .mul
	multiply signed=1
	end_function .mul

! Adds the low word of high * low to %l0. A widened 32-bit value has a high word of 0 or -1,
! and needs no multiplication.
	.macro	cross_product high, low
	add	\high, 1, %o0
	cmp	%o0, 1
	bgu	1f
	 and	\high, \low, %o0
	ba	2f
	 neg	%o0
1:	mov	\high, %o0
	call	.umul
	 mov	\low, %o1
2:	add	%l0, %o0, %l0
	.endm

! __muldi3: 64-bit multiplication, modulo 2^64.
!   Arguments  %o0:%o1, %o2:%o3
!   Result     %o0:%o1
!   Clobbers   Y, condition codes. Takes a window, so traps must be enabled.
!   Cycles     at most 184; 76 for widened 32-bit operands
	function __muldi3
	save	%sp, -MINIMUM_FRAME, %sp
	clr	%l0
	cross_product %i0, %i3
	cross_product %i2, %i1
	mov	%i1, %o0
	call	.umul
	 mov	%i3, %o1
	mov	%o0, %i1
	ret
	 restore %l0, %o1, %o0
	end_function __muldi3
