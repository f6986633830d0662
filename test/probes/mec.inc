! More MEC registers, for the probes of the memory controller.
	.include "harness.inc"

	.equ	CONTROL, 0x00
	.equ	POWER_DOWN, 0x08
	.equ	MEMORY_CONFIG, 0x10
	.equ	IO_CONFIG, 0x14
	.equ	SEGMENT1_BASE, 0x20
	.equ	SEGMENT1_END, 0x24
	.equ	SEGMENT2_BASE, 0x28
	.equ	SEGMENT2_END, 0x2c
	.equ	INT_SHAPE, 0x44
	.equ	ERROR_STATUS, 0xb0
	.equ	UART_B, 0xe4

	.equ	EXCHANGE, 0x01f00000
	.equ	IO, 0x10000000

! Write a constant to a MEC register. Uses %g1.
	.macro	put register, value
	set	\value, %g1
	st	%g1, [%g5 + \register]
	.endm

! Print a MEC register. Uses %l2.
	.macro	get name, register
	nop
	nop
	ld	[%g5 + \register], %l2
	show	\name, %l2
	.endm
