! boot_unpack: expand the application into RAM, and check each segment against its checksum.
! The formats are stated in src/loader/prom-payload.ts and src/loader/compress.ts.
!   Arguments:	%o0 = the payload
!   Result:	none; if a checksum is wrong, halts in error mode at boot_payload_damaged
!   Clobbers:	%o0-%o5, %g1-%g3, icc
!   Traps:	disabled
!   Cycles:	about 90 for each byte from 8-bit PROM with no wait states

	.equ	SEGMENT_ADDRESS, 0
	.equ	SEGMENT_SIZE, 4
	.equ	SEGMENT_CHECKSUM, 8
	.equ	SEGMENT_ITEMS, 12
	.equ	REPEAT_FLAG, 128
	.equ	MIN_MATCH, 4

	input = %o0
	output = %o1
	output_end = %o2
	from = %o3				! in the payload, or in what has been written
	count = %o4				! bytes of this item left, less one
	sum = %o5
	expected = %g3

	.type	boot_unpack, #function
boot_unpack:
	ld	[input + SEGMENT_ADDRESS], output
	tst	output
	be	.Lfinished
	 clr	sum
	ld	[input + SEGMENT_SIZE], output_end
	ld	[input + SEGMENT_CHECKSUM], expected
	add	output, output_end, output_end
	add	input, SEGMENT_ITEMS, input

.Litem:	ldub	[input], count
	add	input, 1, from
	cmp	count, REPEAT_FLAG
	blu,a	.Lcopy
	 add	from, count, input
	ldub	[input + 1], %g1
	ldub	[input + 2], %g2
	sll	%g1, 8, %g1
	or	%g1, %g2, %g1
	not	%g1				! -(distance less one) - 1
	add	output, %g1, from
	sub	count, REPEAT_FLAG - MIN_MATCH + 1, count
	add	input, 2, input

	! Here `input` is at the item's last byte. Copying forwards lets a repeat overlap its own output.
.Lcopy:	ldub	[from], %g1
	inc	from
	stb	%g1, [output]
	sll	sum, 5, %g2
	add	sum, %g2, sum
	add	sum, %g1, sum
	deccc	count
	bge	.Lcopy
	 inc	output

	cmp	output, output_end
	blu	.Litem
	 inc	input

	add	input, 3, input
	cmp	sum, expected
	be	boot_unpack
	 andn	input, 3, input
boot_payload_damaged:
	unimp	0

.Lfinished:
	retl
	 nop
	.size	boot_unpack, . - boot_unpack
