! What all of printf's conversions share: signs, padding, and where the characters go.

	.include "support.inc"
	.include "format.inc"

! __format_sign: the character that stands for a number's sign.
!   Arguments  %o2 non-zero if it is negative, %o3 the flags
!   Result     %o2 the character, or 0 for none
!   Clobbers   condition codes
!   Cycles     at most 14
	function __format_sign
	tst	%o2
	bne	1f
	 mov	'-', %o2
	btst	FLAG_PLUS, %o3
	bne	1f
	 mov	'+', %o2
	and	%o3, FLAG_BLANK, %o2
	sll	%o2, 3, %o2		! a blank is 0x20
1:	retl
	 nop
	end_function __format_sign

! __format_open_field: writes all that goes before a field's body: blanks, the prefix, and zeros.
!   Arguments  %o0 the body's length, %o1 up to two prefix characters, first in the low byte, %o5 the state
!   Result     FORMAT_WIDTH is what remains to be filled on the right
!   Clobbers   as any call. Takes a window, so traps must be enabled.
!   Cycles     about 30, and 25 for each character
	function __format_open_field
	save	%sp, -MINIMUM_FRAME, %sp
	ld	[%i5 + FORMAT_WIDTH], %l0
	ld	[%i5 + FORMAT_FLAGS], %l1
	cmp	%g0, %i1
	subx	%l0, %i0, %l0
	mov	0xff, %o0
	cmp	%o0, %i1
	subx	%l0, 0, %l0
	btst	FLAG_LEFT, %l1
	bne,a	4f
	 clr	%l2
	mov	%l0, %l2
	btst	FLAG_ZEROS, %l1
	bne	4f
	 clr	%l0
	repeat	0x20, %l2
4:	andcc	%i1, 0xff, %o0
	be	5f
	 st	%l0, [%i5 + FORMAT_WIDTH]
	put
	ba	4b
	 srl	%i1, 8, %i1
5:	repeat	'0', %l2
	ret
	 restore
	end_function __format_open_field

! __format_put: writes or stores one character, and counts it.
!   Arguments  %o0 the character, %o1 the state
!   Clobbers   as any call
!   Cycles     at most 28, or 16 and those of rts_put_char
	function __format_put
	ld	[%o1 + FORMAT_COUNT], %o4
	ldd	[%o1 + FORMAT_NEXT], %o2
	inc	%o4
	cmp	%o2, TO_CONSOLE
	bne	1f
	 st	%o4, [%o1 + FORMAT_COUNT]
	tail_call rts_put_char
1:	cmp	%o3, 1
	bleu	2f
	 dec	%o3
	stb	%o0, [%o2]
	inc	%o2
	std	%o2, [%o1 + FORMAT_NEXT]
2:	retl
	 nop
	end_function __format_put

! Stands in for printf-float.s.
	function __format_float
	clr	[%o3 + FORMAT_WIDTH]
	mov	'?', %o0
	mov	%o3, %o1
	tail_call __format_put
	end_function __format_float
