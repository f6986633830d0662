! Start-up and output for a workload as a static Linux program, which qemu-sparc runs.
	.equ	SYS_EXIT, 1
	.equ	SYS_WRITE, 4
	.equ	STDOUT, 1

	.global	_start, rts_put_char
_start:	call	main
	 sub	%sp, 32, %sp
	mov	SYS_EXIT, %g1
	ta	0x10

rts_put_char:
	save	%sp, -104, %sp
	stb	%i0, [%fp - 1]
	mov	STDOUT, %o0
	sub	%fp, 1, %o1
	mov	1, %o2
	mov	SYS_WRITE, %g1
	ta	0x10
	ret
	 restore
