! What the macros of ravenscar.inc are made of.
!
! They stand apart so that its guard has no `.ifndef \name` to skip, which GNU as cannot do.

! Starts a descriptor in a section of its own. The caller fills it, and pops the section.
	.macro	rts_descriptor name, size, section, type
	.pushsection \section\().\name, "aw", \type
	.balign	8
	.global	\name
	.type	\name, #object
	.size	\name, \size
\name:
	.endm

	.macro	rts_object_fields ceiling, barrier, entry
	.word	0, ((\ceiling - RTS_LAST_TASK_PRIORITY) << RTS_RANK_SHIFT) + RTS_RANK_PROTECTED, 0
	.if	\ceiling > RTS_LAST_TASK_PRIORITY
	.word	(\ceiling - RTS_LAST_TASK_PRIORITY) << RTS_RANK_SHIFT
	.else
	.word	0
	.endif
	.word	\barrier, \entry
	.endm

! Defines OWNER.stack and OWNER.stack_size. For `auto` both stay undefined, and `erc32 build`
! supplies them. Only the extended profile's linker script keeps the guard zone.
	.macro	rts_stack owner, size
	.ifnc	\size, auto
	\owner\().stack_size = 0		! first, so that a misspelt size is one error
	.if	(\size) > 0
	\owner\().stack_size = ((\size) + 7) & -8
	.endif
	.pushsection .rts.guard.\owner, "aw", @nobits
	.balign	8
	.skip	RTS_STACK_GUARD
	.popsection
	.pushsection .rts.stack.\owner, "aw", @nobits
	.balign	8
	.type	\owner\().stack, #object
	.size	\owner\().stack, \owner\().stack_size
\owner\().stack:
	.fill	\owner\().stack_size
	.popsection
	.endif
	.endm

	.macro	rts_environment priority, stack, size, reserved
	.pushsection .rodata.rts_environment_declaration, "a", @progbits
	.balign	8
	.global	rts_environment_declaration
	.type	rts_environment_declaration, #object
	.size	rts_environment_declaration, 12
rts_environment_declaration:
	.word	\stack, \size, \priority
	.popsection
	rts_record RTS_RECORD_ENVIRONMENT, "main", 0, \priority, 0, \reserved, 0, \stack, \size
	.endm

! The level may be any expression; the loop turns it into digits, to name the stack.
	.macro	rts_interrupt_stack level, object, handler, argument, size
	.irp	n, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
	.if	\level == \n
	rts_level_stack rts_interrupt_\n, \n, \object, \handler, \argument, "\size"
	.endif
	.endr
	.endm

! Naming rts_install_handler in the record is what brings interrupt handling into the image.
	.macro	rts_level_stack owner, level, object, handler, argument, size
	.ifndef	\owner\().stack
	rts_stack \owner, "\size"
	.endif
	.pushsection .rts.interrupts, "a", @progbits	! the arguments of rts_install_handler
	.balign	8
	.word	\level, \object, \owner\().stack, \owner\().stack_size, \handler, \argument
	.popsection
	rts_record RTS_RECORD_INTERRUPT_STACK, "", 0, 0, rts_install_handler, 0, \level, \owner\().stack, \owner\().stack_size
	.endm
