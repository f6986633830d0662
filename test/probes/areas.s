! Cycles of accesses to each memory area, and of accesses that the MEC refuses.
! I/O area 0 must hold a device that is always ready.
	.include "mec.inc"

	.macro	time name, instruction
	begin; \instruction; end \name
	.endm

	.macro	accesses name, base, kinds:vararg
	set	\base, %l4
	.irp	kind, \kinds
	.ifc	\kind, st
	time	\name\().st, "st %g0, [%l4]"
	.else
	.ifc	\kind, stb
	time	\name\().stb, "stb %g0, [%l4]"
	.else
	.ifc	\kind, std
	time	\name\().std, "std %l6, [%l4]"
	.else
	clr	%l2
	time	\name\().\kind, "\kind [%l4], %l2"
	.endif
	.endif
	.endif
	.endr
	.endm

	.macro	areas ws, value
	waitstates \value
	accesses \ws\().prom, 0x400, ld, ldub, ldd, st, stb, std
	accesses \ws\().exchange, EXCHANGE, ld, ldd, st, std, swap, ldub
	accesses \ws\().io, IO, ld, ldub, ldd, st, stb, std, ldstub, swap
	.endm

	.macro	refusals ws, value
	waitstates \value
	accesses \ws\().mec, MEC + INT_CLEAR, ldd, std, swap, stb
	accesses \ws\().past_ram, 0x02400000, ld, st, stb, std
	accesses \ws\().past_prom, 0x00800000, ld, st
	accesses \ws\().mec_hole, MEC + 0x0c, ld, st
	accesses \ws\().disabled_io, IO + 0x01000000, ld, st
	put	SEGMENT1_BASE, 0x01000000
	put	SEGMENT1_END, 0x2000
	accesses \ws\().protected, 0x02008000, st, stb, std
	put	SEGMENT1_BASE, 0
	.endm

main:	put	MEMORY_CONFIG, 0x20097000
	put	IO_CONFIG, 0x10
	clr	%l6
	clr	%l7
	areas	field0, 0
	areas	field1, 0x11110
	areas	field2, 0x22220
	areas	field5, 0x55750
	areas	field2.r1w2, 0x22229
	refusals r0w0, 0
	refusals r2w3, 0x0055555e
	waitstates 0
	accesses extended_prom, 0x01000000, ld
	accesses extended_ram, 0x04000000, ld, st
	accesses extended_io, 0x14000000, ld
	accesses extended_general, 0x80000000, ld, st
	ba,a	finish
	nop
