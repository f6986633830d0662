! putchar, puts, and printf with its kin. Nothing is buffered, and nothing is static.
!
! Floating-point conversions are in printf-float.s, which is linked only if `printf_float` is
! asked for. Without it they print a question mark.

	.include "support.inc"
	.include "format.inc"

	MOST_DIGITS = 24		! 64 bits in octal, rounded up to keep the frame aligned
	STATE = -FORMAT_SIZE		! from %fp, with the digits of an integer just below

! putchar, puts: as in C.
!   Arguments  %o0 a character, or a string
!   Result     %o0 the character, or a positive number
!   Clobbers   as any call. Take a window, so traps must be enabled.
!   Cycles     those of rts_put_char, and 8 more for each character
	function putchar
	save	%sp, -MINIMUM_FRAME, %sp
	and	%i0, 0xff, %i0
	call	rts_put_char
	 mov	%i0, %o0
	ret
	 restore
	end_function putchar

	function puts
	save	%sp, -MINIMUM_FRAME, %sp
	call	rts_put_string
	 mov	%i0, %o0
	call	rts_put_char
	 mov	'\n', %o0
	ret
	 restore %g0, 1, %o0
	end_function puts

! Stores the argument registers from number `first` on in the caller's frame, where the seventh
! and later arguments follow them, and points `list` at the first.
	.macro	gather_arguments first, list
	.irp	n, 1, 2, 3, 4, 5
	.if	\n >= \first
	st	%o\n, [%sp + 68 + 4 * \n]
	.endif
	.endr
	add	%sp, 68 + 4 * \first, \list
	.endm

! printf, vprintf, sprintf, vsprintf, snprintf, vsnprintf: as in C, without %n, %a and wide characters.
!   Arguments  those of the C standard
!   Result     %o0 the length of the whole text
!   Clobbers   as any call. Take two windows, so traps must be enabled.
!   Cycles     about 25 for a character, 200 for a conversion and 100 for a digit
	function printf
	gather_arguments 1, %o1
	entry_point vprintf
	mov	%o1, %o3
	mov	%o0, %o2
	mov	TO_CONSOLE, %o0
	clr	%o1
	tail_call __format
	end_function printf, vprintf

	function sprintf
	gather_arguments 2, %o2
	entry_point vsprintf
	mov	%o2, %o3
	mov	%o1, %o2
	mov	-1, %o1			! no limit
	tail_call __format
	end_function sprintf, vsprintf

	function snprintf
	gather_arguments 3, %o3
	tail_call __format
	end_function snprintf

	.macro	next_character
	ldub	[%i2], %l0
	inc	%i2
	.endm

	.macro	next_argument register
	ld	[%i3], \register
	add	%i3, 4, %i3
	.endm

! Reads a width or a precision into %l2: digits, or a star for an argument.
	.macro	read_number
	cmp	%l0, '*'
	bne	2f
	 clr	%l2
	next_argument %l2
	next_character
	ba,a	3f
1:	add	%l2, %o1, %l2
	add	%l2, %l2, %l2
	add	%l2, %o0, %l2
	next_character
2:	sub	%l0, '0', %o0
	cmp	%o0, 9
	bleu	1b
	 sll	%l2, 2, %o1
3:
	.endm

! Goes to `label` if the current character is `character`.
	.macro	on character, label
	cmp	%l0, \character
	be	\label
	.endm

! %i2 the format, %i3 the arguments, %i5 the state, %l0 the current character, %l1 the flags
	function vsnprintf
	entry_point __format
	save	%sp, -(MINIMUM_FRAME + FORMAT_SIZE + MOST_DIGITS), %sp
	add	%fp, STATE, %i5
	std	%i0, [%i5 + FORMAT_NEXT]
	clr	[%i5 + FORMAT_COUNT]
.Ltext:
	next_character
	on	'%', .Lconversion
.Lliteral:
	 orcc	%l0, 0, %o0
	be	.Lend
	 nop
	put
	ba,a	.Ltext

.Lend:
	ldd	[%i5 + FORMAT_NEXT], %o0
	tst	%o1
	bne,a	1f
	 clrb	[%o0]
1:	ld	[%i5 + FORMAT_COUNT], %i0
	ret
	 restore

.Lconversion:
	clr	%l1
1:	next_character
	set	.Lflags, %o0
	mov	1, %o1
2:	ldub	[%o0], %o2
	inc	%o0
	cmp	%o2, %l0
	be,a	1b
	 or	%l1, %o1, %l1
	cmp	%o1, FLAG_ZEROS
	bne	2b
	 sll	%o1, 1, %o1

	read_number
	tst	%l2
	bge	1f
	 cmp	%l0, '.'
	neg	%l2
	or	%l1, FLAG_LEFT, %l1
1:	st	%l2, [%i5 + FORMAT_WIDTH]
	bne	4f
	 mov	-1, %l2
	next_character
	read_number
4:	st	%l2, [%i5 + FORMAT_PRECISION]

! %l3 becomes the size of an integer argument: -2 for hh, -1 for h, 0 or 1 for a word, 2 for ll.
	clr	%l3
	ba,a	2f
1:	add	%l3, %o0, %l3
	next_character
2:	on	'l', 1b
	 mov	1, %o0
	on	'h', 1b
	 mov	-1, %o0
	on	'j', 1b
	 mov	2, %o0
	on	'z', 1b
	 clr	%o0
	on	't', 1b
	 st	%l1, [%i5 + FORMAT_FLAGS]
	on	'L', 1b
	 clr	%l7			! the prefix: a sign, or 0x

! %l4 becomes the base, for an integer.
	on	'd', .Lsigned
	 mov	10, %l4
	on	'i', .Lsigned
	 nop
	on	'u', .Lunsigned
	 nop
	on	'o', .Lunsigned
	 mov	8, %l4
	on	'x', .Lunsigned
	 mov	16, %l4
	on	'X', .Lunsigned
	 nop
	on	'p', .Lpointer
	 nop
	on	'c', .Lcharacter
	 mov	1, %l6
	on	's', .Lstring
	 or	%l0, LOWER_CASE, %o0
	sub	%o0, 'e', %o0
	cmp	%o0, 'g' - 'e'
	bgu	.Lliteral		! %%, the end of the format, or a letter that we do not know
	 nop
	next_argument %o0
	next_argument %o1
	mov	%l0, %o2
	call	__format_float
	 mov	%i5, %o3
	ba,a	.Lclose_field

.Lcharacter:
	add	%i3, 3, %l5
	add	%i3, 4, %i3
	ba	.Lfield
	 clr	%l2

.Lstring:
	next_argument %l5
	tst	%l5
	bne	1f
	 mov	%l2, %o1		! no precision is a very large one
	set	.Lnull, %l5
1:	call	strnlen
	 mov	%l5, %o0
	mov	%o0, %l6
	ba	.Lfield
	 clr	%l2

! Reads an integer of the size in %l3 into %o0:%o1, extended by `shift`.
	.macro	next_integer shift, sign
	next_argument %o1
	cmp	%l3, 2
	bl	1f
	 cmp	%l3, -1
	mov	%o1, %o0
	next_argument %o1
	ba,a	3f
1:	bg,a	2f
	 clr	%o2
	sll	%l3, 3, %o2
	sub	%g0, %o2, %o2
	add	%o2, 8, %o2		! 16 bits to drop for h, 24 for hh
2:	sll	%o1, %o2, %o1
	\shift	%o1, %o2, %o1
	sra	\sign, 31, %o0
3:
	.endm

.Lsigned:
	next_integer sra, %o1
	sra	%o0, 31, %o2
	apply_sign64 %o0, %o1, %o2
	call	__format_sign
	 mov	%l1, %o3
	ba	.Ldigits
	 mov	%o2, %l7

.Lpointer:
	mov	'x', %l0
	next_argument %o1
	ba	.Lhex_prefix
	 clr	%o0

.Lunsigned:
	next_integer srl, %g0
	btst	FLAG_ALTERNATE, %l1
	be	.Ldigits
	 cmp	%l4, 16
	bne	.Ldigits
	 orcc	%o0, %o1, %g0
	be	.Ldigits
	 nop
.Lhex_prefix:
	sll	%l0, 8, %l7
	or	%l7, '0', %l7

! The digits of %o0:%o1 are stored backwards from the state. Zero has none: its digit comes from
! the precision, which is 1 unless given.
.Ldigits:
	mov	%i5, %l5
1:	orcc	%o0, %o1, %g0
	be	3f
	 clr	%o2
	call	__udivmod64
	 mov	%l4, %o3
	cmp	%o3, 10
	bl	2f
	 dec	%l5
	sub	%l0, 'x' - 'a' + 10 + '0', %o2	! letters in the case of the conversion
	add	%o3, %o2, %o3
2:	add	%o3, '0', %o3
	ba	1b
	 stb	%o3, [%l5]
3:	tst	%l2
	bl,a	4f
	 mov	1, %l2
	andn	%l1, FLAG_ZEROS, %o0
	st	%o0, [%i5 + FORMAT_FLAGS]
4:	sub	%i5, %l5, %l6
	subcc	%l2, %l6, %l2
	bg	.Lfield
	 cmp	%l4, 8
	bne	.Lfield
	 clr	%l2
	and	%l1, FLAG_ALTERNATE, %l2	! %#o wants one leading zero
	srl	%l2, 3, %l2

! The field is the prefix in %l7, then %l2 zeros, then %l6 characters from %l5.
.Lfield:
	add	%l2, %l6, %o0
	mov	%l7, %o1
	call	__format_open_field
	 mov	%i5, %o5
	repeat	'0', %l2
1:	deccc	%l6
	bl	.Lclose_field
	 nop
	ldub	[%l5], %o0
	put
	ba	1b
	 inc	%l5
.Lclose_field:
	ld	[%i5 + FORMAT_WIDTH], %l2
	repeat	0x20, %l2
	ba,a	.Ltext
	end_function vsnprintf, __format

	.section .rodata.vsnprintf, "a", @progbits
.Lflags:
	.ascii	"-+ #0"
.Lnull:
	.asciz	"(null)"
