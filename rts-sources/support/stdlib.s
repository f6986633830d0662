! What stdlib.h declares, and getchar.
!
! For every routine here:
!   Arguments  those of the C standard, from %o0
!   Result     %o0; %o0:%o1 for llabs
!   Clobbers   %o1-%o5, %g1, condition codes

	.include "support.inc"

! exit, getchar
!   Cycles     3, then rts_exit or rts_get_char
	function exit
	tail_call rts_exit
	end_function exit

	function getchar
	tail_call rts_get_char
	end_function getchar

! abort: raises Program_Error.
!   Cycles     7, then rts_raise
	function abort
	set	rts_program_error, %o0
	set	.Laborted, %o1
	tail_call rts_raise
	end_function abort

	.section .rodata.abort, "a", @progbits
.Laborted:
	.asciz	"abort"

! abs, labs, llabs
!   Cycles     at most 8
	function abs
	entry_point labs
	sra	%o0, 31, %o1
	xor	%o0, %o1, %o0
	retl
	 sub	%o0, %o1, %o0
	end_function abs, labs

	function llabs
	sra	%o0, 31, %o2
	apply_sign64 %o0, %o1, %o2
	retl
	 nop
	end_function llabs

! atoi, atol
!   Cycles     about 25, and 10 for each digit
	function atoi
	entry_point atol
1:	ldub	[%o0], %o1
	inc	%o0
	sub	%o1, '\t', %o2
	cmp	%o2, '\r' - '\t'
	bleu	1b
	 cmp	%o1, 0x20
	be	1b
	 cmp	%o1, '-'
	clr	%o3			! the value
	be	3f
	 mov	-1, %o5			! its sign
	cmp	%o1, '+'
	be	3f
	 clr	%o5
	ba	3f
	 dec	%o0
2:	add	%o3, %o2, %o3
	add	%o3, %o3, %o3
	add	%o3, %o1, %o3
3:	ldub	[%o0], %o1
	inc	%o0
	sub	%o1, '0', %o1
	cmp	%o1, 9
	bleu	2b
	 sll	%o3, 2, %o2
	xor	%o3, %o5, %o3
	retl
	 sub	%o3, %o5, %o0
	end_function atoi, atol
