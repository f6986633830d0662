! A Linux program for qemu-sparc. It reads requests of six words (operation, FSR, a, b) from
! standard input, and answers each with four (result, FSR, padding).
	.global	_start
_start:	set	request, %l0
next:	mov	0, %o0
	mov	%l0, %o1
	mov	24, %o2
	mov	3, %g1			! read
	ta	0x10
	cmp	%o0, 24
	bne	done
	 ld	[%l0], %l1
	ld	[%l0 + 4], %fsr
	ldd	[%l0 + 8], %f0
	ldd	[%l0 + 16], %f2
	ldd	[%l0 + 40], %f4
	set	operations, %l2
	sll	%l1, 2, %l1
	jmp	%l2 + %l1
	 ba	answer			! a delayed-transfer couple: runs one instruction of the table
answer:	std	%f4, [%l0 + 24]
	st	%fsr, [%l0 + 32]
	mov	1, %o0
	add	%l0, 24, %o1
	mov	16, %o2
	mov	4, %g1			! write
	ta	0x10
	ba,a	next
done:	mov	0, %o0
	mov	1, %g1			! exit
	ta	0x10

	.bss
	.align	8
request: .skip	48

! The test appends one instruction per operation.
	.text
operations:
