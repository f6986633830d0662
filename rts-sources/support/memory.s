! Copying, filling and comparing memory.
!
! The ERC32 stores a byte by reading, changing and writing a word, which takes 6 cycles, while a
! word takes 3 and a doubleword 5. So these routines store bytes only at the ends of a block.

	.include "support.inc"

	SHORT_BLOCK = 8			! below this, bytes cost less than getting aligned

! memcpy: copies a block. memmove uses it as __copy_forwards: a byte is read before it can be
! overwritten, which a program's own memcpy need not promise.
!   Arguments  %o0 destination, %o1 source, %o2 bytes
!   Result     %o0, unchanged
!   Clobbers   %o1-%o5, %g1-%g4, condition codes
!   Cycles     per byte: 1.2 if the two agree modulo 8, 2 if modulo 4, else 3
	function memcpy
	entry_point __copy_forwards
	cmp	%o2, SHORT_BLOCK
	bcs	.Lcopy_bytes
	 mov	%o0, %o3
1:	btst	3, %o3
	be	2f
	 btst	3, %o1
	ldub	[%o1], %o4
	inc	%o1
	stb	%o4, [%o3]
	inc	%o3
	ba	1b
	 dec	%o2

2:	bne	.Lcopy_shifted
	 xor	%o1, %o3, %o4
	btst	4, %o4
	bne	.Lcopy_words
	 btst	4, %o3
	be	2f
	 nop
	ld	[%o1], %o4
	add	%o1, 4, %o1
	st	%o4, [%o3]
	add	%o3, 4, %o3
	sub	%o2, 4, %o2
2:	subcc	%o2, 32, %o2
	bcs,a	.Lcopy_words
	 add	%o2, 32, %o2
1:	.irp	offset, 0, 16
	ldd	[%o1 + \offset], %o4
	ldd	[%o1 + \offset + 8], %g2
	std	%o4, [%o3 + \offset]
	std	%g2, [%o3 + \offset + 8]
	.endr
	add	%o1, 32, %o1
	subcc	%o2, 32, %o2
	bcc	1b
	 add	%o3, 32, %o3
	add	%o2, 32, %o2

.Lcopy_words:
	subcc	%o2, 8, %o2
	bcs	2f
	 btst	4, %o2
1:	ld	[%o1], %o4
	ld	[%o1 + 4], %o5
	st	%o4, [%o3]
	st	%o5, [%o3 + 4]
	add	%o1, 8, %o1
	subcc	%o2, 8, %o2
	bcc	1b
	 add	%o3, 8, %o3
	btst	4, %o2
2:	be	.Lcopy_bytes
	 and	%o2, 3, %o2
	ld	[%o1], %o4
	add	%o1, 4, %o1
	st	%o4, [%o3]
	ba	.Lcopy_bytes
	 add	%o3, 4, %o3

! The source is not aligned, so each word is made from two. Every word that is read holds at
! least one byte of the block. At least five bytes are left here.
.Lcopy_shifted:
	sll	%o1, 3, %g2		! shifts use only the low five bits of a count
	neg	%g2, %g3
	andn	%o1, 3, %g1
	ld	[%g1], %o4
	sub	%g1, %o3, %g1
	add	%g1, 4, %g1		! from the destination to the next source word
	andn	%o2, 3, %o5
	add	%o1, %o5, %o1
	sub	%o2, 4, %o2
1:	sll	%o4, %g2, %o5
	ld	[%o3 + %g1], %o4
	subcc	%o2, 4, %o2
	srl	%o4, %g3, %g4
	or	%o5, %g4, %o5
	st	%o5, [%o3]
	bcc	1b
	 add	%o3, 4, %o3
	and	%o2, 3, %o2

.Lcopy_bytes:
	sub	%o1, %o3, %o1
	deccc	%o2
	bcs	2f
	 nop
1:	ldub	[%o3 + %o1], %o4
	deccc	%o2
	stb	%o4, [%o3]
	bcc	1b
	 inc	%o3
2:	retl
	 nop
	end_function memcpy, __copy_forwards

! memmove: copies between blocks that may overlap.
!   Arguments  %o0 destination, %o1 source, %o2 bytes
!   Result     %o0, unchanged
!   Clobbers   as memcpy
!   Cycles     as memcpy; backwards, per byte: 2 if the two agree modulo 4, else 10
	function memmove
	sub	%o0, %o1, %o3
	cmp	%o3, %o2
	bcs	1f			! the destination starts inside the source
	 btst	3, %o3
	tail_call __copy_forwards

1:	bne	.Lmove_bytes
	 add	%o0, %o2, %o3
2:	btst	3, %o3			! bytes, until the end is aligned
	be	4f
	 tst	%o2
	be	.Lmoved
	 dec	%o2
	ldub	[%o1 + %o2], %o4
	dec	%o3
	ba	2b
	 stb	%o4, [%o3]

3:	st	%o4, [%o0 + %o2]
4:	subcc	%o2, 4, %o2
	bcc,a	3b
	 ld	[%o1 + %o2], %o4
	ba	.Lmove_bytes
	 add	%o2, 4, %o2

6:	stb	%o4, [%o0 + %o2]
.Lmove_bytes:
	deccc	%o2
	bcc,a	6b
	 ldub	[%o1 + %o2], %o4
.Lmoved:
	retl
	 nop
	end_function memmove

! memset: fills a block.
!   Arguments  %o0 destination, %o1 byte, %o2 bytes
!   Result     %o0, unchanged
!   Clobbers   %o2-%o5, condition codes
!   Cycles     0.72 per byte
	function memset
	cmp	%o2, SHORT_BLOCK
	bcs	.Lfill_bytes
	 mov	%o0, %o3
	and	%o1, 0xff, %o4
	sll	%o4, 8, %o5
	or	%o4, %o5, %o4
	sll	%o4, 16, %o5
	or	%o4, %o5, %o4
1:	btst	3, %o3
	be	2f
	 btst	4, %o3
	stb	%o1, [%o3]
	inc	%o3
	ba	1b
	 dec	%o2

2:	be	2f
	 mov	%o4, %o5
	st	%o4, [%o3]
	add	%o3, 4, %o3
	sub	%o2, 4, %o2
2:	subcc	%o2, 32, %o2
	bcs	3f
	 nop
1:	.irp	offset, 0, 8, 16, 24
	std	%o4, [%o3 + \offset]
	.endr
	subcc	%o2, 32, %o2
	bcc	1b
	 add	%o3, 32, %o3
3:	addcc	%o2, 32 - 4, %o2	! carries if a word is left
	bcc,a	.Lfill_bytes
	 add	%o2, 4, %o2
1:	st	%o4, [%o3]
	subcc	%o2, 4, %o2
	bcc	1b
	 add	%o3, 4, %o3
	add	%o2, 4, %o2

.Lfill_bytes:
	deccc	%o2
	bcc,a	.Lfill_bytes
	 stb	%o1, [%o3 + %o2]
	retl
	 nop
	end_function memset

! memcmp: compares two blocks, as unsigned bytes.
!   Arguments  %o0, %o1 the blocks, %o2 bytes
!   Result     %o0 the difference of the first bytes that differ, or 0
!   Clobbers   %o1-%o4, condition codes
!   Cycles     per byte: 2.3 if both are aligned, else 9
	function memcmp
	or	%o0, %o1, %o3
	btst	3, %o3
	bne	.Lcompare_bytes
	 sub	%o1, %o0, %o1
	subcc	%o2, 4, %o2
1:	bcs,a	.Lcompare_bytes
	 add	%o2, 4, %o2
	ld	[%o0], %o3
	ld	[%o0 + %o1], %o4
	add	%o0, 4, %o0
	cmp	%o3, %o4
	be,a	1b
	 subcc	%o2, 4, %o2
	sub	%o0, 4, %o0			! the difference is in this word
	mov	4, %o2

.Lcompare_bytes:
	deccc	%o2
1:	bcs,a	2f
	 clr	%o3
	ldub	[%o0], %o3
	ldub	[%o0 + %o1], %o4
	inc	%o0
	subcc	%o3, %o4, %o3
	be	1b
	 deccc	%o2
2:	retl
	 mov	%o3, %o0
	end_function memcmp

! memchr: finds a byte in a block.
!   Arguments  %o0 block, %o1 byte, %o2 bytes
!   Result     %o0 its first place, or 0
!   Clobbers   %o1-%o3, condition codes
!   Cycles     8 per byte
	function memchr
	and	%o1, 0xff, %o1
1:	deccc	%o2
	bcs,a	2f
	 clr	%o0
	ldub	[%o0], %o3
	cmp	%o3, %o1
	bne,a	1b
	 inc	%o0
2:	retl
	 nop
	end_function memchr
