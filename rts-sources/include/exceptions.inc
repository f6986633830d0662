! Exceptions for programs in assembly. docs/run-time.md has examples.
!
!	try	[FRAME]
!	  ...			raise NAME, "message"
!	when	NAME		%o0 is the exception, %o1 its message
!	  ...
!	when	others
!	  ...			reraise
!	end_try
!
! `try` alone is containment. It catches what is raised between it and its first `when`, by a plain
! branch, and needs nothing of the run time. `try FRAME` also catches what propagates from calls
! and traps, which takes the extended profile. FRAME is the offset from %fp, a multiple of 8, of
! RTS_CATCH_SIZE free bytes. Leave such a `try` only through its end or by an exception.
!
! The macros clobber %g1, %o0 to %o5, %o7 and the condition codes, and use the local labels 981 to 997.

	.ifndef	.Lrts_try_depth
	.include "rts/descriptors.inc"

	.Lrts_try_depth = 0
! A hexadecimal digit for each `try` that still guards the code here: its depth, or 0 if it has a frame.
	.Lrts_try_guards = 0
! A bit for each open `try`: set until its first `when`.
	.Lrts_try_in_body = 0

! Declares an exception. Its identity is the address of its name.
	.macro	exception name:req
	.pushsection .rodata.\name, "a", @progbits
	.global	\name
	.type	\name, #object
\name:	.asciz	"\name"
	.size	\name, . - \name
	.popsection
	.endm

	.macro	raise exception:req, message=""
	.pushsection .rodata.rts_messages, "a", @progbits
.Lrts_message\@:
	.asciz	"\message"
	.popsection
	set	\exception, %o0
	set	.Lrts_message\@, %o1
	reraise
	.endm

! Raises the exception in %o0, with the message in %o1.
	.macro	reraise
	.if	.Lrts_try_guards & 15
	rts_try_branch ba, 98, (.Lrts_try_guards & 15)
	.else
	call	rts_raise
	 nop
	.endif
	.endm

	.macro	try frame
	.if	.Lrts_try_depth == 7
	.error	"'try' is nested more than 7 deep"
	.endif
	.Lrts_try_depth = .Lrts_try_depth + 1
	.Lrts_try_in_body = (.Lrts_try_in_body << 1) | 1
	.ifb	\frame
	.Lrts_try_guards = (.Lrts_try_guards << 4) | .Lrts_try_depth
	.else
	.Lrts_try_guards = .Lrts_try_guards << 4
	call	rts_try
	 add	%fp, \frame, %o0
	tst	%o0
	rts_try_branch bne, 98, .Lrts_try_depth
	.endif
	.endm

	.macro	when exception:req
	rts_try_next "when"
	.ifnc	\exception, others
	set	\exception, %g1
	cmp	%o0, %g1
	rts_try_branch bne, 98, .Lrts_try_depth
	.endif
	.endm

	.macro	end_try
	rts_try_next "end_try"
	reraise
	rts_try_label 99, .Lrts_try_depth
	.Lrts_try_depth = .Lrts_try_depth - 1
	.Lrts_try_in_body = .Lrts_try_in_body >> 1
	.endm

! Ends the body or a handler, and starts the code for the exceptions not yet handled.
	.macro	rts_try_next keyword
	.if	.Lrts_try_depth == 0
	.error	"'\keyword' has no 'try'"
	.endif
	.if	.Lrts_try_in_body & 1
	.if	(.Lrts_try_guards & 15) == 0
	call	rts_end_try
	 nop
	.endif
	.Lrts_try_guards = .Lrts_try_guards >> 4
	.Lrts_try_in_body = .Lrts_try_in_body - 1
	.endif
	rts_try_branch ba, 99, .Lrts_try_depth
	rts_try_label 98, .Lrts_try_depth
	.endm

	.macro	rts_try_branch branch, series, depth
	.irp	n, 1, 2, 3, 4, 5, 6, 7
	.if	\depth == \n
	rts_branch_forward \branch, \series\n
	.endif
	.endr
	.endm

	.macro	rts_branch_forward branch, label
	\branch	\label\()f
	 nop
	.endm

	.macro	rts_try_label series, depth
	.irp	n, 1, 2, 3, 4, 5, 6, 7
	.if	\depth == \n
\series\n:
	.endif
	.endr
	.endm
	.endif
