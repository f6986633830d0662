! The state of one call of printf or its kin. It lives in the frame of that call.

	FORMAT_NEXT = 0			! where the next character goes, or TO_CONSOLE
	FORMAT_ROOM = 4			! bytes left there, counting the terminator's
	FORMAT_COUNT = 8		! characters so far, stored or not
	FORMAT_FLAGS = 12		! of the current conversion, like those below
	FORMAT_WIDTH = 16		! once the field is open, the blanks still owed on its right
	FORMAT_PRECISION = 20		! negative if none is given
	FORMAT_SIZE = 24

	TO_CONSOLE = -1

! One bit for each character of "-+ #0".
	FLAG_LEFT = 1
	FLAG_PLUS = 2
	FLAG_BLANK = 4
	FLAG_ALTERNATE = 8
	FLAG_ZEROS = 16

	LOWER_CASE = 0x20		! the bit that tells 'a' from 'A'

! Room for the digits of the largest double. Only numbers below 1e-100 have more, and lose the last.
	DECIMAL_CAPACITY = 320

! Writes the character in %o0. The state is at %i5 in every routine that has a window.
	.macro	put
	call	__format_put
	 mov	%i5, %o1
	.endm

! Writes `character` as many times as `count` says, if that is positive.
	.macro	repeat character, count
1:	deccc	\count
	bl	2f
	 mov	\character, %o0
	put
	ba,a	1b
2:
	.endm
