! Declaration records: what the host tools know of a system. They lie in a section that is not
! loaded, so they take no memory. src/rts/records.ts reads them.
!
! A record is ten words and then a name, ended by a zero byte and padded to a word:
!   version, kind, number of priorities, descriptor, priority, code, data, level, stack, stack size
!
! The macros of ravenscar.inc emit these. A language that sets up its descriptors by calls emits
! them itself; every argument but the quoted name may be any expression.

	.ifndef	RTS_RECORD_RUN_TIME
	.include "rts/descriptors.inc"

	RTS_RECORD_RUN_TIME = 1
	RTS_RECORD_TASK = 2
	RTS_RECORD_ENVIRONMENT = 3
	RTS_RECORD_OBJECT = 4
	RTS_RECORD_SUSPENSION = 5
	RTS_RECORD_HANDLER = 6
	RTS_RECORD_INTERRUPT_STACK = 7
	RTS_RECORD_RESTRICTION = 8

	RTS_UNKNOWN = 0x80000000	! a priority or an argument that is known only at run time

	.macro	rts_record kind, name, descriptor=0, priority=0, code=0, data=0, level=0, stack=0, size=0
	.pushsection .erc32.declarations, "", @progbits
	.balign	4
	.word	RTS_VERSION, \kind, RTS_PRIORITIES
	.word	\descriptor, \priority, \code, \data, \level, \stack, \size
	.asciz	"\name"
	.balign	4
	.popsection
	.endm

	.macro	rts_task_record name, descriptor, priority, stack, size, body, argument=RTS_UNKNOWN
	rts_record RTS_RECORD_TASK, "\name", (\descriptor), (\priority), (\body), (\argument), 0, (\stack), (\size)
	.endm

	.macro	rts_object_record name, descriptor, ceiling, barrier=0, entry=0
	rts_record RTS_RECORD_OBJECT, "\name", (\descriptor), (\ceiling), (\entry), (\barrier)
	.endm

	.macro	rts_suspension_record name, descriptor
	rts_record RTS_RECORD_SUSPENSION, "\name", (\descriptor)
	.endm

	.macro	rts_handler_record name, level, object, handler, argument=RTS_UNKNOWN
	rts_record RTS_RECORD_HANDLER, "\name", (\object), 0, (\handler), (\argument), (\level)
	.endm
	.endif
