! What the MEC's registers hold, and what it does about faults. Values are hexadecimal.
! I/O area 0 must hold a device that is always ready.
	.include "mec.inc"

! The trap that an access raises, in the top byte, and the fault status.
	.macro	try name, instruction
	st	%g0, [%g5 + FAULT_STATUS]
	clr	%g4
	nop
	\instruction
	nop; nop; nop
	ld	[%g5 + FAULT_STATUS], %l2
	sll	%g4, 24, %l3
	or	%l2, %l3, %l2
	show	\name, %l2
	.endm

	.macro	trap_of name, instruction
	clr	%g4
	\instruction
	nop
	show	\name, %g4
	.endm

! The pending interrupts, without those of the UARTs.
	.macro	pending name
	nop; nop
	ld	[%g5 + INT_PENDING], %l2
	bclr	0x30, %l2
	show	\name, %l2
	.endm

! The error status after a write, which is then undone.
	.macro	reserved name, register, value, undo=0
	put	\register, \value
	nop; nop; nop
	put	\register, \undo
	nop; nop; nop
	ld	[%g5 + ERROR_STATUS], %l2
	put	TEST_CONTROL, 0x100000
	put	ERROR_STATUS, 0
	put	TEST_CONTROL, 0
	show	reserved.\name, %l2
	.endm

! Store zero at %l4 with the given check bits in place of 0x14.
	.macro	corrupt check
	put	TEST_CONTROL, 0x20000 + \check
	nop
	st	%g0, [%l4]
	put	TEST_CONTROL, 0
	put	INT_CLEAR, 0xfffe
	.endm

	.macro	segments control, base1, end1, base2=0, end2=0
	put	SEGMENT1_END, \end1
	put	SEGMENT2_END, \end2
	put	SEGMENT1_BASE, \base1
	put	SEGMENT2_BASE, \base2
	put	CONTROL, CONTROL_VALUE + \control
	.endm

	.equ	CONTROL_VALUE, 0x01b52015	! MEC errors masked
	.equ	SUPERVISOR, 0x01000000
	.equ	USER, 0x00800000

main:	put	MEMORY_CONFIG, 0x20097000
	put	IO_CONFIG, 0x10
	get	read.control, CONTROL
	put	CONTROL, CONTROL_VALUE
	get	read.memory_config, MEMORY_CONFIG
	.irp	offset, 0x04, 0x08, 0x18, 0x50, 0x60, 0x64, 0x98, 0xb0, 0xd0
	try	read.\offset, "ld [%g5 + \offset], %l5"
	.endr
	try	write.pending, "st %g0, [%g5 + INT_PENDING]"
	try	write.failing_address, "st %g0, [%g5 + FAULT_ADDRESS]"
	try	byte_store, "stb %g0, [%g5 + INT_CLEAR]"
	add	%g5, INT_MASK, %l4
	try	user.read, "lda [%l4] 10, %l5"
	add	%g5, INT_CLEAR, %l4
	try	user.write, "sta %g0, [%l4] 10"
	add	%g5, UART_B, %l4
	try	user.uart_read, "lda [%l4] 10, %l5"
	add	%g5, UART_STATUS, %l4
	try	user.uart_status_read, "lda [%l4] 10, %l5"

	set	EXCHANGE, %l4
	try	exchange.byte_load, "ldub [%l4], %l5"
	try	exchange.byte_store, "stb %g0, [%l4]"
	set	EXCHANGE + 0x1000, %l4
	try	exchange.past_end, "ld [%l4], %l5"
	set	IO + 0x200, %l4
	try	io.past_end, "ld [%l4], %l5"
	try	io.store_past_end, "st %g0, [%l4]"
	try	prom.word_store, "st %g0, [0x400]"
	put	MEMORY_CONFIG, 0x20087000
	try	prom.store_when_locked, "stb %g0, [0x400]"
	set	0x04000000, %l4
	try	extended_ram, "ld [%l4], %l5"
	set	0x14000000, %l4
	try	extended_io, "ld [%l4], %l5"
	set	0x80000000, %l4
	try	extended_general, "st %g0, [%l4]"

	set	0x02008000, %l4
	segments 0, SUPERVISOR + 0x2000, 0x2002
	try	segment.inside, "st %g0, [%l4 + 4]"
	try	segment.at_end, "st %g0, [%l4 + 8]"
	get	segment.failing_address, FAULT_ADDRESS
	try	segment.below, "st %g0, [%l4 - 4]"
	add	%l4, 8, %l6
	try	segment.other_mode_outside, "sta %g0, [%l6] 10"
	try	segment.other_mode_inside, "sta %g0, [%l4] 10"
	segments 0, SUPERVISOR + 0x2000, 0x2002, USER + 0x2002, 0x2004
	try	segment.in_other_modes_segment, "st %g0, [%l4 + 8]"
	segments 0, SUPERVISOR + 0x2000, 0x2002, SUPERVISOR + 0x2002, 0x2004
	try	segment.in_second, "st %g0, [%l4 + 8]"
	segments 8, SUPERVISOR + 0x2000, 0x2002
	try	block.inside, "st %g0, [%l4]"
	try	block.outside, "st %g0, [%l4 + 8]"
	try	block.other_mode, "sta %g0, [%l4] 10"
	segments 0, 0, 0

	corrupt	0x15
	try	edac.check_bit, "ld [%l4], %l5"
	show	edac.check_bit.data, %l5
	get	edac.check_bit.address, FAULT_ADDRESS
	pending	edac.check_bit.pending
	corrupt	0x14 ^ 0x38
	trap_of	edac.data_syndrome_with_good_parity, "ld [%l4], %l5"
	corrupt	0x17
	trap_of	edac.two_check_bits, "ld [%l4], %l5"
	pending	edac.two_check_bits.pending
	try	edac.byte_store_on_bad_word, "stb %g0, [%l4]"
	corrupt	0x15
	begin; ld [%l4], %l5; end edac.correction_cycles
	corrupt	0x17
	begin; ld [%l4], %l5; end edac.refusal_cycles
	put	MEMORY_CONFIG, 0x20083000
	try	edac.parity_only_ignores_check_bits, "ld [%l4], %l5"
	st	%g5, [%l4]
	put	MEMORY_CONFIG, 0x20087000
	trap_of	edac.written_while_off, "ld [%l4], %l5"
	corrupt	0x15

	reserved control, CONTROL, CONTROL_VALUE + 0x8000, CONTROL_VALUE
	reserved memory_config, MEMORY_CONFIG, 0x2008f000, 0x20087000
	reserved io_config, IO_CONFIG, 0x50, 0x10
	reserved io_config_two_bits, IO_CONFIG, 0xd0, 0x10
	reserved segment_base, SEGMENT1_BASE, 0x02000000
	reserved segment_end, SEGMENT1_END, 0x00800000
	reserved shape, INT_SHAPE, 0x2000
	reserved mask, INT_MASK, 0x7fff, 0x7ffe
	reserved clear, INT_CLEAR, 1
	reserved force, INT_FORCE, 1
	reserved scaler, GPT_SCALER, 0x10000
	reserved timer_control, TIMER_CONTROL, 0x510, 0x500
	reserved test_control, TEST_CONTROL, 0x80
	reserved uart, UART_B, 0x100
	reserved uart_status, UART_STATUS, 0x100
	reserved error_status, ERROR_STATUS, 0x10000
	pending	reserved.pending

	put	INT_CLEAR, 0xfffe
	put	INT_SHAPE, 0x100
	pending	shape.level_high
	put	INT_CLEAR, 4
	pending	shape.level_after_clear
	put	INT_SHAPE, 0
	pending	shape.level_low
	put	INT_FORCE, 0x80
	get	force.without_test_mode, INT_FORCE
	put	INT_FORCE, 0
	ba,a	finish
	nop
