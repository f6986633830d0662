! The string functions of C. Characters compare as unsigned bytes.
!
! For every routine here:
!   Arguments  those of the C standard, in %o0-%o2
!   Result     %o0
!   Clobbers   %o1-%o5, %g1, condition codes

	.include "support.inc"

	NO_LIMIT = -1

! Moves `pointer` to the end of its string.
	.macro	find_end pointer
	ldub	[\pointer], %o4
1:	tst	%o4
	be	2f
	 inc	\pointer
	ba	1b
	 ldub	[\pointer], %o4
2:	dec	\pointer
	.endm

! strlen
!   Cycles     5 per character
	function strlen
	mov	%o0, %o1
1:	ldub	[%o0], %o2
	inc	%o0
	tst	%o2
	bne	1b
	 not	%o1, %o3
	retl
	 add	%o0, %o3, %o0
	end_function strlen

! strnlen
!   Cycles     8 per character
	function strnlen
	clr	%o2
1:	cmp	%o2, %o1
	be	2f
	 nop
	ldub	[%o0 + %o2], %o3
	tst	%o3
	bne,a	1b
	 inc	%o2
2:	retl
	 mov	%o2, %o0
	end_function strnlen

! strcmp, strncmp
!   Cycles     12 per character
	function strcmp
	mov	NO_LIMIT, %o2
	entry_point strncmp
	sub	%o1, %o0, %o1
	deccc	%o2
1:	bcs,a	2f
	 clr	%o5
	ldub	[%o0], %o3
	ldub	[%o0 + %o1], %o4
	inc	%o0
	subcc	%o3, %o4, %o5
	bne	2f
	 tst	%o3
	bne	1b
	 deccc	%o2
2:	retl
	 mov	%o5, %o0
	end_function strcmp, strncmp

! Copies the string at %o1 to `to`, and leaves `to` just past the terminator.
	.macro	copy_string to
	sub	%o1, \to, %o1
1:	ldub	[\to + %o1], %o4
	stb	%o4, [\to]
	tst	%o4
	bne	1b
	 inc	\to
	.endm

! strcpy, stpcpy, strcat
!   Cycles     11 per character copied
	function strcpy
	mov	%o0, %o3
	copy_string %o3
	retl
	 nop
	end_function strcpy

	function stpcpy
	copy_string %o0
	retl
	 dec	%o0
	end_function stpcpy

	function strcat
	mov	%o0, %o3
	find_end %o3
	copy_string %o3
	retl
	 nop
	end_function strcat

! strncpy, strncat
!   Cycles     15 per character stored
	function strncpy
	mov	%o0, %o3
1:	deccc	%o2
	bcs	2f
	 nop
	ldub	[%o1], %o4
	stb	%o4, [%o3]
	cmp	%g0, %o4		! the source stays at its terminator, which fills the rest
	addx	%o1, 0, %o1
	ba	1b
	 inc	%o3
2:	retl
	 nop
	end_function strncpy

	function strncat
	mov	%o0, %o3
	find_end %o3
3:	deccc	%o2
	bcs	4f
	 nop
	ldub	[%o1], %o4
	inc	%o1
	tst	%o4
	be	4f
	 stb	%o4, [%o3]
	ba	3b
	 inc	%o3
4:	retl
	 clrb	[%o3]
	end_function strncat

! strchr, strrchr
!   Cycles     8 per character
	function strchr
	and	%o1, 0xff, %o1
1:	ldub	[%o0], %o2
	cmp	%o2, %o1
	be	2f
	 tst	%o2
	bne	1b
	 inc	%o0
	clr	%o0
2:	retl
	 nop
	end_function strchr

	function strrchr
	and	%o1, 0xff, %o1
	clr	%o3
1:	ldub	[%o0], %o2
	cmp	%o2, %o1
	be,a	2f
	 mov	%o0, %o3
2:	tst	%o2
	bne	1b
	 inc	%o0
	retl
	 mov	%o3, %o0
	end_function strrchr

! strstr
!   Cycles     about 13 per comparison; at worst, the product of the lengths of them
	function strstr
	clr	%o2			! how much matches at %o0
1:	ldub	[%o1 + %o2], %o3
	tst	%o3
	be	2f
	 ldub	[%o0 + %o2], %o4
	cmp	%o3, %o4
	be	1b
	 inc	%o2
	clr	%o2
	tst	%o4
	bne	1b
	 inc	%o0
	clr	%o0
2:	retl
	 nop
	end_function strstr

! strspn, strcspn: %o5 is 0 to go on while characters are in the set, and 1 while they are not.
!   Cycles     about 8 per comparison with a character of the set
	function strcspn
	ba	1f
	 mov	1, %o5
	entry_point strspn
	clr	%o5
1:	mov	-1, %o2
2:	inc	%o2
	ldub	[%o0 + %o2], %o3
	mov	%o1, %g1
	tst	%o3
	be	5f
	 ldub	[%g1], %o4
3:	tst	%o4
	be	4f
	 cmp	%o4, %o3
	inc	%g1
	bne,a	3b
	 ldub	[%g1], %o4
4:	cmp	%g0, %o4
	addx	%g0, 0, %o4		! 1 if it is in the set
	cmp	%o4, %o5
	bne	2b
	 nop
5:	retl
	 mov	%o2, %o0
	end_function strcspn, strspn
