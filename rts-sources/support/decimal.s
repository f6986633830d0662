! The exact decimal digits of a double, for printf and for Ada's images. Integer arithmetic only.
!
! The significand is written out in decimal, one digit a byte, and then multiplied or divided by
! two as often as the exponent says, STEP bits at a time.

	.include "support.inc"
	.include "format.inc"

	STEP = 24			! ten times 2^STEP must fit in a word
	INTEGER_DIGITS = 20		! more than a significand has

! The digits so far run from %l0 up to %l1. Multiplies them by 2^%l2 and adds %l3.
	.macro	multiply_and_add
	mov	%l1, %l4
1:	cmp	%l4, %l0
	bleu	2f
	 dec	%l4
	ldub	[%l4], %o0
	sll	%o0, %l2, %o0
	ba	3f
	 add	%o0, %l3, %o0
2:	orcc	%l3, 0, %o0
	be	4f
	 nop
	mov	%l4, %l0		! the carry makes a new leading digit
3:	call	__udivmod32
	 mov	10, %o1
	stb	%o1, [%l4]
	ba	1b
	 mov	%o0, %l3
4:
	.endm

! Sets %l2 to the next number of bits, and takes them from the count in %i4.
	.macro	next_step
	cmp	%i4, STEP
	bg	1f
	 mov	STEP, %l2
	mov	%i4, %l2
1:	sub	%i4, %l2, %i4
	.endm

! __decimal_digits: the magnitude of a finite double as 0.DIGITS * 10^point. The first digit is
! not 0; zero has no digits, and its point is 0.
!   Arguments  %o0:%o1 the double; %o2 a record of three words and DECIMAL_CAPACITY bytes
!   Result     the record's words: the address of the first digit, the number of digits, the point
!   Clobbers   condition codes. Takes a window, so traps must be enabled.
!   Cycles     about 5,000 for a number near 1, and about a million at the ends of the range
	function __decimal_digits
	save	%sp, -MINIMUM_FRAME, %sp
	add	%i2, 12, %i3		! the bytes
	sll	%i0, 12, %l3
	srl	%l3, 12, %l3
	srl	%i0, 20, %i4
	andcc	%i4, 0x7ff, %i4
	be,a	1f
	 mov	1, %i4			! a denormal has no leading one
	sethi	%hi(1 << 20), %o0
	or	%l3, %o0, %l3
1:	subcc	%i4, 1023 + 52, %i4	! the power of two
	bge	1f
	 add	%i3, DECIMAL_CAPACITY, %l1	! digits will grow to the left
	add	%i3, INTEGER_DIGITS, %l1
1:	mov	%l1, %l0
	mov	16, %l2
	mov	2, %l5			! the pieces of the significand that follow the first

.Lgrow:
	multiply_and_add
	deccc	%l5
	bl	1f
	 srl	%i1, 16, %l3
	ba	.Lgrow
	 sll	%i1, 16, %i1
1:	tst	%i4
	ble	.Lwhole
	 clr	%l3
	next_step
	ba,a	.Lgrow

.Lwhole:
	subcc	%l1, %l0, %i5		! the point
	be	.Ldone
	 neg	%i4

! Long division by 2^%l2, from the left, with the remainder in %l3. The result is written from the
! start of the bytes without its leading zeros, so it never overtakes what is still to be read.
.Lshrink:
	tst	%i4
	be	.Ldone
	 mov	%i3, %l4
	next_step
	clr	%l3
2:	cmp	%l0, %l1
	bcc,a	3f
	 clr	%o0
	ldub	[%l0], %o0
3:	sll	%l3, 2, %o1
	add	%l3, %o1, %l3
	add	%l3, %l3, %l3
	add	%l3, %o0, %l3
	srl	%l3, %l2, %o0
	sll	%o0, %l2, %o1
	sub	%l4, %i3, %o2
	orcc	%o2, %o0, %g0
	be,a	4f
	 dec	%i5
	stb	%o0, [%l4]
	cmp	%o2, DECIMAL_CAPACITY - 1
	be	5f
	 inc	%l4
4:	inc	%l0
	cmp	%l0, %l1
	bcs	2b
	 subcc	%l3, %o1, %l3
	bne	2b
	 nop
5:	mov	%i3, %l0
	ba	.Lshrink
	 mov	%l4, %l1

.Ldone:
	st	%l0, [%i2]
	sub	%l1, %l0, %l1
	st	%l1, [%i2 + 4]
	st	%i5, [%i2 + 8]
	ret
	 restore
	end_function __decimal_digits
