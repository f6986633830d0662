! printf's %e, %f and %g, correctly rounded (ties to even) and without the FPU.
!
! `erc32 build` asks for `printf_float` when a program has such a conversion in a string. That
! brings in this file, whose __format_float then replaces the weak one in printf-field.s.

	.include "support.inc"
	.include "format.inc"

	RECORD = -(16 + DECIMAL_CAPACITY)	! from %fp: what __decimal_digits fills in
	DEFAULT_PRECISION = 6
	NO_EXPONENT = -4096

	.global	printf_float
	printf_float = 1

! Writes the decimal digit of %l7 that is worth `unit`, and takes it from %l7.
	.macro	put_exponent_digit unit
	mov	'0' - 1, %o0
1:	subcc	%l7, \unit, %l7
	bge	1b
	 inc	%o0
	add	%l7, \unit, %l7
	put
	.endm

! __format_float: one conversion, up to the blanks on its right.
!   Arguments  %o0:%o1 the double, %o2 the conversion's letter, %o3 the state
!   Clobbers   as any call. Takes two windows, so traps must be enabled.
!   Cycles     those of __decimal_digits, and about 45 for each character
!
! %l0 first digit, %l1 number of digits, %l2 point, %l3 precision, %l4 flags, %l5 sign,
! %l6 the letter in lower case, %i2 its LOWER_CASE bit
	.section .text.__format_float, "ax", @progbits
	.align	4
	.global	__format_float
	.type	__format_float, #function
__format_float:
	save	%sp, RECORD - MINIMUM_FRAME, %sp
	mov	%i3, %i5
	or	%i2, LOWER_CASE, %l6
	and	%i2, LOWER_CASE, %i2
	ld	[%i5 + FORMAT_FLAGS], %l4
	srl	%i0, 31, %o2
	call	__format_sign
	 mov	%l4, %o3
	mov	%o2, %l5
	srl	%i0, 20, %o0
	and	%o0, 0x7ff, %o0
	cmp	%o0, 0x7ff
	be	.Lnot_finite
	 mov	%i0, %o0
	mov	%i1, %o1
	call	__decimal_digits
	 add	%fp, RECORD, %o2
	ldd	[%fp + RECORD], %l0
	ld	[%fp + RECORD + 8], %l2
	ld	[%i5 + FORMAT_PRECISION], %l3
	tst	%l1
	be,a	1f
	 mov	1, %l2			! so that zero has the exponent 0
1:	tst	%l3
	bl,a	1f
	 mov	DEFAULT_PRECISION, %l3
1:	cmp	%l6, 'f'		! %o0 becomes the number of digits to keep
	be	.Lround
	 add	%l2, %l3, %o0
	bl	.Lround
	 add	%l3, 1, %o0
	cmp	%l3, 1			! for %g, the precision counts all digits, and at least one
	addx	%l3, 0, %o0
	sub	%o0, 1, %l3

! Rounds up if the first digit dropped is over 5; at 5, if any digit follows or the last kept is odd.
.Lround:
	cmp	%o0, %l1
	bge	.Ltrim
	 tst	%o0
	bl,a	.Ltrim
	 clr	%l1
	be	1f
	 clr	%o1
	add	%l0, %o0, %o1
	ldub	[%o1 - 1], %o1
	and	%o1, 1, %o1
1:	dec	%l1
	cmp	%l1, %o0
	ldub	[%l0 + %l1], %o2
	bne,a	1b
	 or	%o1, %o2, %o1
	cmp	%g0, %o1
	addx	%o2, 0, %o2
	cmp	%o2, 5
	ble	.Ltrim
	 nop
2:	deccc	%l1			! nines turn into zeros, which are not stored
	bl	3f
	 nop
	ldub	[%l0 + %l1], %o1
	cmp	%o1, 9
	be	2b
	 inc	%o1
	stb	%o1, [%l0 + %l1]
	ba	.Ltrim
	 inc	%l1
3:	mov	1, %l1
	stb	%l1, [%l0]
	inc	%l2

.Ltrim:					! drops trailing zeros
	subcc	%l1, 1, %o0
	bl	1f
	 nop
	ldub	[%l0 + %o0], %o1
	tst	%o1
	be,a	.Ltrim
	 mov	%o0, %l1

! %l7 becomes the exponent to print, and %l2 the number of digits before the point.
1:	sub	%l2, 1, %l7
	cmp	%l6, 'f'
	be	.Lfixed
	 nop
	bl	.Lscientific
	 cmp	%l7, -4
	bl	.Lscientific
	 cmp	%l7, %l3
	bg	.Lscientific
	 nop
	sub	%l3, %l7, %l3
.Lfixed:
	ba	1f
	 mov	NO_EXPONENT, %l7
.Lscientific:
	mov	1, %l2
1:	cmp	%l6, 'g'
	bne	.Lmeasure
	 btst	FLAG_ALTERNATE, %l4
	bne	.Lmeasure
	 nop
	subcc	%l1, %l2, %l3		! %g shows no trailing zeros
	bl,a	.Lmeasure
	 clr	%l3

! Digits are written from index %i0 up to %i1. Outside those stored, they are zeros. %i4 is 1 if
! there is a point.
.Lmeasure:
	subcc	%l2, 1, %i0
	bg,a	1f
	 clr	%i0
1:	add	%l2, %l3, %i1
	and	%l4, FLAG_ALTERNATE, %o0
	or	%o0, %l3, %o0
	cmp	%g0, %o0
	addx	%g0, 0, %i4
	sub	%i1, %i0, %o0
	cmp	%l7, NO_EXPONENT
	be	1f
	 add	%o0, %i4, %o0
	add	%l7, 99, %o1
	mov	2 * 99, %o2
	cmp	%o2, %o1		! carries if the exponent has three digits
	addx	%o0, 4, %o0
1:	mov	%l5, %o1
	call	__format_open_field
	 mov	%i5, %o5

2:	cmp	%i0, %l1
	bcc,a	3f
	 clr	%o0
	ldub	[%l0 + %i0], %o0
3:	add	%o0, '0', %o0
	put
	inc	%i0
	cmp	%i0, %l2
	bne	4f
	 tst	%i4
	be	4f
	 mov	'.', %o0
	put
4:	cmp	%i0, %i1
	bl	2b
	 cmp	%l7, NO_EXPONENT
	be	.Lreturn
	 or	%i2, 'E', %o0
	put
	tst	%l7
	bge	2f
	 mov	'+', %o0
	neg	%l7
	mov	'-', %o0
2:	put
	cmp	%l7, 100
	bl	2f
	 nop
	put_exponent_digit 100
2:	put_exponent_digit 10
	add	%l7, '0', %o0
	put
.Lreturn:
	ret
	 restore

.Lnot_finite:
	andn	%l4, FLAG_ZEROS, %l4
	st	%l4, [%i5 + FORMAT_FLAGS]
	mov	3, %o0
	mov	%l5, %o1
	call	__format_open_field
	 mov	%i5, %o5
	set	'I' | 'N' << 8 | 'F' << 16, %l0
	sll	%i0, 12, %i0
	orcc	%i0, %i1, %g0
	be	1f
	 nop
	set	'N' | 'A' << 8 | 'N' << 16, %l0
1:	and	%l0, 0xff, %o0
	or	%o0, %i2, %o0
	put
	srl	%l0, 8, %l0
	tst	%l0
	bne	1b
	 nop
	ret
	 restore
	end_function __format_float
