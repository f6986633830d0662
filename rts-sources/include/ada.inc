! What the build writes for an Ada program, beside the compiler's output.

	.include "ravenscar.inc"
	.include "stack-bounds.inc"

! Sizes in bytes, which --defsym may change.
	.ifndef	ADA_INTERRUPT_STACK
	ADA_INTERRUPT_STACK = 4096
	.endif
	.ifndef	ADA_SECONDARY_STACK
	ADA_SECONDARY_STACK = 1024
	.endif

! The pool of secondary stacks. An SS_Stack (s-secsta.ads) is its size, how much of it is used, and
! its bytes. Those of the pool are zero until they are claimed, by an atomic swap of the size.
! rts_ada_claim_secondary_stack gives the next free one in %o0, or 0.
	.macro	ada_secondary_stacks count, binding
	.Lstride = 8 + ((ADA_SECONDARY_STACK + 7) & -8)
	.section .bss.rts_ada_secondary_stacks, "aw", @nobits
	.balign	8
	.type	rts_ada_secondary_stacks, #object
	.size	rts_ada_secondary_stacks, (\count) * .Lstride
rts_ada_secondary_stacks:
	.skip	(\count) * .Lstride

	.section .text.rts_ada_claim_secondary_stack, "ax", @progbits
	.balign	4
	.\binding rts_ada_claim_secondary_stack
	.type	rts_ada_claim_secondary_stack, #function
rts_ada_claim_secondary_stack:
	set	rts_ada_secondary_stacks, %o0
	set	rts_ada_secondary_stacks + (\count) * .Lstride, %o1
	set	.Lstride, %o2
1:	sub	%o2, 8, %o3
	swap	[%o0], %o3
	tst	%o3
	be	2f
	 nop
	add	%o0, %o2, %o0
	cmp	%o0, %o1
	bne	1b
	 nop
	clr	%o0
2:	retl
	 nop
	.size	rts_ada_claim_secondary_stack, . - rts_ada_claim_secondary_stack
	.endm

! The table that Ada.Task_Identification.Image reads: ada_task_names, then an ada_task_name for each
! task, and one with the descriptor 0.
	.macro	ada_task_names binding
	.section .rodata.rts_ada_task_names, "a", @progbits
	.balign	4
	.\binding rts_ada_task_names
rts_ada_task_names:
	.endm

	.macro	ada_task_name name, descriptor
	.word	\descriptor, .Lname\@, .Lname_end\@ - .Lname\@
	.subsection 1
.Lname\@:
	.ascii	"\name"
.Lname_end\@:
	.subsection 0
	.endm

! Names a barrier function as a target of the indirect calls in ada/tasking/entries.s.
	.macro	ada_barrier function
	stack_note 1, rts_ada_barrier_at_exit, \function
	stack_note 1, rts_ada_barrier_at_call, \function
	.endm

! Sends the kernel's exceptions to the program's own __gnat_last_chance_handler (message, line).
	.macro	ada_last_chance
	.section .text.last_chance_handler, "ax", @progbits
	.balign	4
	.global	last_chance_handler
	.type	last_chance_handler, #function
last_chance_handler:
	orcc	%o1, %g0, %o1
	bne,a	1f
	 mov	%o1, %o0		! without a message, it gets the exception's name
1:	ba	__gnat_last_chance_handler
	 mov	%o2, %o1
	.size	last_chance_handler, . - last_chance_handler
	.endm

! Stands in for kernel/fpu.S, which is then not linked, in a program that has no floating-point
! instruction. Its traps are unexpected. Two of them come with the PSR in %l3.
	.macro	ada_without_fpu
	.section .text.rts_fpu_disabled, "ax", @progbits
	.balign	4
	.global	rts_fpu_disabled, rts_fpu_probe, rts_fpu_exception, rts_fpu_hand_over
	.type	rts_fpu_disabled, #function
rts_fpu_disabled:
	mov	%l0, %l3
rts_fpu_probe:
rts_fpu_exception:
rts_fpu_hand_over:
	ba	unexpected_trap
	 mov	%l3, %l0
	.size	rts_fpu_disabled, . - rts_fpu_disabled
	.endm

! Likewise for the handler of `ta 3`, in a program that has no such instruction.
	.macro	ada_without_flush
	.section .text.rts_flush_windows, "ax", @progbits
	.balign	4
	.global	rts_flush_windows
	.type	rts_flush_windows, #function
rts_flush_windows:
	ba,a	unexpected_trap
	.size	rts_flush_windows, . - rts_flush_windows
	.endm
