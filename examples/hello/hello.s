! The smallest program: no tasks, so it is linked with the zfp profile.
!
!	erc32 run examples/hello/hello.s

	.section .rodata
greeting:
	.asciz	"Hello from the ERC32!\n"

	.text
	.global	main
	.type	main, #function
main:
	save	%sp, -96, %sp
	set	greeting, %o0
	call	rts_put_string
	 nop
	ret
	 restore %g0, 0, %o0		! the exit status
	.size	main, . - main
