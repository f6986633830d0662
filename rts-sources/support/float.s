! Conversions between 64-bit integers and floating point, and the few functions of math.h that
! the FPU computes by itself. Floating-point arguments arrive in integer registers, and results
! leave in %f0 or %f0:%f1. A routine that names an %f register uses the FPU, so it needs traps
! enabled, and rounds as the FSR says.

	.include "support.inc"

	DOUBLE_BIAS = 1023
	SINGLE_BIAS = 127

! Sets %f0 to %o0:%o1 - `offset`, with one rounding. Each word becomes the fraction of a double
! whose exponent gives it its weight. `offset` labels those two doubles' leading ones.
	.macro	to_double offset
	sethi	%hi(0x45300000), %o2	! 2^84 + high * 2^32
	mov	%o0, %o3
	std	%o2, [%sp + SCRATCH]
	sethi	%hi(0x43300000), %o0	! 2^52 + low
	ldd	[%sp + SCRATCH], %f0
	sethi	%hi(\offset), %o2
	ldd	[%o2 + %lo(\offset)], %f2
	fsubd	%f0, %f2, %f0		! exact
	std	%o0, [%sp + SCRATCH + 8]
	ldd	[%sp + SCRATCH + 8], %f4
	faddd	%f0, %f4, %f0
	.endm

	.macro	signed_to_double
	sethi	%hi(0x80000000), %o2
	xor	%o0, %o2, %o0		! adds 2^63
	to_double .Lsigned_offset
	.endm

! Going to single through double would round twice. So if the value has over 53 bits, its low 11
! are folded into the next, which makes the first step exact and keeps whether they were zero.
! `top` holds the bits above the 53rd, as a value that is zero if there are none.
	.macro	fold_low_bits top
	tst	\top
	be	1f
	 and	%o1, 0x7ff, %o2
	add	%o2, 0x7ff, %o2
	or	%o1, %o2, %o1
	andn	%o1, 0x7ff, %o1
1:
	.endm

	.section .rodata.__floatdidf, "a", @progbits
	.align	8
.Lunsigned_offset:
	.word	0x45300000, 0x00100000	! 2^84 + 2^52
.Lsigned_offset:
	.word	0x45300000, 0x80100000	! 2^84 + 2^63 + 2^52

! __floatdidf, __floatundidf, __floatdisf, __floatundisf: signed and unsigned, to double and single.
!   Arguments  %o0:%o1
!   Result     %f0:%f1, or %f0
!   Clobbers   %o0-%o3, %f0-%f5, condition codes
!   Cycles     at most 50
	function __floatdidf
	signed_to_double
	retl
	 nop
	end_function __floatdidf

	function __floatundidf
	to_double .Lunsigned_offset
	retl
	 nop
	end_function __floatundidf

	function __floatdisf
	sra	%o0, 21, %o3
	add	%o3, 1, %o3
	srl	%o3, 1, %o3
	fold_low_bits %o3
	signed_to_double
	retl
	 fdtos	%f0, %f0
	end_function __floatdisf

	function __floatundisf
	srl	%o0, 21, %o3
	fold_low_bits %o3
	to_double .Lunsigned_offset
	retl
	 fdtos	%f0, %f0
	end_function __floatundisf

! __fixsfdi, __fixunssfdi, __fixdfdi, __fixunsdfdi: single and double to 64 bits, rounding towards
! zero, without the FPU. A magnitude below 2^64 is converted modulo 2^64, which serves signed and
! unsigned alike. C leaves the rest undefined; they give the largest signed value of their sign.
!   Arguments  %o0, or %o0:%o1
!   Result     %o0:%o1
!   Clobbers   %o2-%o5, condition codes
!   Cycles     at most 36
	function __fixsfdi
	entry_point __fixunssfdi
	sra	%o0, 31, %o5
	srl	%o0, 23, %o2
	and	%o2, 0xff, %o2
	sub	%o2, SINGLE_BIAS, %o2
	sll	%o0, 8, %o0
	ba	1f
	 clr	%o1
	entry_point __fixdfdi
	entry_point __fixunsdfdi
	sra	%o0, 31, %o5
	srl	%o0, 20, %o2
	and	%o2, 0x7ff, %o2
	sub	%o2, DOUBLE_BIAS, %o2
	sll	%o0, 11, %o0
	srl	%o1, 21, %o3
	or	%o0, %o3, %o0
	sll	%o1, 11, %o1
1:	sethi	%hi(0x80000000), %o3	! %o5 is the sign and %o2 the exponent
	cmp	%o2, 63
	bgu	.Lout_of_range
	 or	%o0, %o3, %o0		! the significand, at the top of %o0:%o1
	cmp	%o2, 32
	bge	2f
	 not	%o2, %o3		! 63 - exponent, modulo 32
	srl	%o0, %o3, %o1
	ba	3f
	 clr	%o0
2:	sll	%o0, 1, %o4
	sll	%o4, %o2, %o4
	srl	%o1, %o3, %o1
	or	%o1, %o4, %o1
	srl	%o0, %o3, %o0
3:	apply_sign64 %o0, %o1, %o5
	retl
	 nop
.Lout_of_range:
	bg	1f
	 not	%o5, %o1
	clr	%o0
	retl
	 clr	%o1
1:	retl
	 xor	%o1, %o3, %o0
	end_function __fixsfdi, __fixunssfdi, __fixdfdi, __fixunsdfdi

! Raises %f2 to the power in `exponent` by squaring; `p` is the precision's letter.
	.macro	power p, exponent
	mov	1, %o3
	st	%o3, [%sp + SCRATCH]
	ld	[%sp + SCRATCH], %f6
	fito\p	%f6, %f0
	fito\p	%f6, %f4
	orcc	\exponent, 0, %o3
	bl,a	1f
	 neg	%o3
1:	btst	1, %o3
	srl	%o3, 1, %o3
	bne,a	2f
	 fmul\p	%f0, %f2, %f0
2:	tst	%o3
	bne,a	1b
	 fmul\p	%f2, %f2, %f2
	tst	\exponent
	bl,a	3f
	 fdiv\p	%f4, %f0, %f0
3:	retl
	 nop
	.endm

	.macro	load_single register
	st	%o0, [%sp + SCRATCH]
	ld	[%sp + SCRATCH], \register
	.endm

	.macro	load_double register
	std	%o0, [%sp + SCRATCH]
	ldd	[%sp + SCRATCH], \register
	.endm

! __powisf2, __powidf2: an integer power.
!   Arguments  %o0 base and %o1 exponent; for double, %o0:%o1 and %o2
!   Result     %f0, or %f0:%f1
!   Clobbers   %o3, %f0-%f6, condition codes
!   Cycles     about 30, and 22 for each bit of the exponent
	function __powisf2
	load_single %f2
	power	s, %o1
	end_function __powisf2

	function __powidf2
	load_double %f2
	power	d, %o2
	end_function __powidf2

! sqrtf, sqrt, fabsf, fabs. GCC expands these in line when it optimises.
!   Arguments  %o0, or %o0:%o1
!   Result     %f0, or %f0:%f1
!   Clobbers   nothing else
!   Cycles     about 12, if the FPU is free; it goes on with a root after the return
	function sqrtf
	load_single %f0
	retl
	 fsqrts	%f0, %f0
	end_function sqrtf

	function sqrt
	load_double %f0
	retl
	 fsqrtd	%f0, %f0
	end_function sqrt

	function fabsf
	load_single %f0
	retl
	 fabss	%f0, %f0
	end_function fabsf

	function fabs
	load_double %f0
	retl
	 fabss	%f0, %f0
	end_function fabs
