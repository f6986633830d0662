! Facts for the stack analysis that it cannot read from the code. It trusts them.
!
! Each macro emits records into a section that is not loaded, so an annotation costs no memory and
! keeps nothing in the image. A record is three words: version << 16 | kind, an address, an operand.
! stack-bounds.h emits the same records; src/inspect/stack/annotations.ts reads them.

	.ifndef	.LSTACK_NOTE_VERSION
	.set	.LSTACK_NOTE_VERSION, 1

	.macro	stack_note kind, address, operand
	.pushsection .erc32.stack_bounds, "", @progbits
	.balign	4
	.word	.LSTACK_NOTE_VERSION << 16 | \kind, \address, \operand
	.popsection
	.endm

! The next indirect call or jump goes to one of `targets`; with none, it is never taken.
	.macro	stack_calls targets:vararg
.Lstack_calls\@:
	.ifb	\targets
	stack_note 1, .Lstack_calls\@, 0
	.else
	.irp	target, \targets
	stack_note 1, .Lstack_calls\@, \target
	.endr
	.endif
	.endm

! One allocation of variable size in the enclosing routine is at most `bytes`.
	.macro	stack_variable bytes:req
.Lstack_variable\@:
	stack_note 2, .Lstack_variable\@, \bytes
	.endm

! At most `depth` calls of `routine` are on one stack at a time.
	.macro	stack_recursion routine:req, depth:req
	stack_note 3, \routine, \depth
	.endm

! `routine` and all that it calls use at most `bytes` below the caller's %sp. Its code is not read.
	.macro	stack_bound routine:req, bytes:req, returns=1
	.if	\returns
	stack_note 4, \routine, \bytes
	.else
	stack_note 5, \routine, \bytes
	.endif
	.endm

	.endif
