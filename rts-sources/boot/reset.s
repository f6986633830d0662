! The boot PROM's loader. It runs from true reset and leaves the board as a boot monitor would.
!
! After reset no register and no word of RAM has valid check bits, so each is written before
! anything reads it. Traps stay disabled throughout: a fault halts the processor in error mode.
!
! `erc32 prom` supplies the files "header" and "payload", and these symbols:
!   WAIT_STATES, MEMORY_CONFIGURATION	values for the MEC registers of those names
!   RAM_SIZE, RTC_SCALER		from the board
!   UART_MASK, UART_SETTING		bits of the control register to clear, and then to set
!   ENTRY				where the application starts

	.equ	MEC, 0x01f80000
	.equ	MEC_CONTROL, 0x00
	.equ	MEC_MEMORY_CONFIGURATION, 0x10
	.equ	MEC_WAIT_STATES, 0x18
	.equ	MEC_WATCHDOG_TRAP_DOOR, 0x64
	.equ	MEC_RTC_SCALER, 0x84
	.equ	CONTROL_POWER_DOWN, 1 << 0

	.equ	RAM, 0x02000000
	.equ	WINDOWS, 8
	.equ	PSR_BOOT, 0x10c0		! FPU on, supervisor, traps off, window 0
	.equ	PSR_TRAPS_ON, 0x20
	.equ	MINIMUM_FRAME, 96

	.text
	.global	_start
_start:	ba,a	boot_reset
	.incbin	"header"

! boot_reset: set up the board, unpack the application and start it.
!   Arguments:	none
!   Result:	enters ENTRY in window 0 with window 1 invalid, %fp at the top of RAM, traps enabled
!		and every interrupt masked
!   Clobbers:	every register and all of RAM
!   Traps:	disabled, as reset leaves them
!   Cycles:	about 1.4 for each byte of RAM from 8-bit PROM with no wait states, plus boot_unpack
	.type	boot_reset, #function
boot_reset:
	wr	%g0, PSR_BOOT & 0xfff, %psr
	wr	%g0, %wim
	wr	%g0, %tbr
	wr	%g0, %y

	! The wait states come first: reset leaves them at their slowest.
	set	MEC, %g1
	set	WAIT_STATES, %g2
	st	%g2, [%g1 + MEC_WAIT_STATES]
	st	%g0, [%g1 + MEC_WATCHDOG_TRAP_DOOR]
	set	MEMORY_CONFIGURATION, %g2
	st	%g2, [%g1 + MEC_MEMORY_CONFIGURATION]
	mov	RTC_SCALER, %g2
	st	%g2, [%g1 + MEC_RTC_SCALER]
	ld	[%g1 + MEC_CONTROL], %g2
	set	UART_MASK, %g3
	andn	%g2, %g3, %g2
	set	UART_SETTING | CONTROL_POWER_DOWN, %g3
	or	%g2, %g3, %g2
	st	%g2, [%g1 + MEC_CONTROL]
	set	PSR_BOOT, %g2
	wr	%g2, %psr

	! Whole words only: a narrower store would read the old word, and find its check bits wrong.
	set	RAM, %g4
	set	RAM + RAM_SIZE, %g5
	clr	%g1				! %g0 and %g1 make the zero double word
1:	.irp	offset, 8, 16, 24, 32, 40, 48, 56, 64
	std	%g0, [%g5 - \offset]
	.endr
	sub	%g5, 64, %g5
	cmp	%g5, %g4
	bne	1b
	 nop

	ld	[%g4], %fsr
	.irp	pair, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30
	ldd	[%g4], %f\pair
	.endr

	! Each window's ins are its neighbour's outs. With WIM zero, eight saves come back to window 0.
	mov	WINDOWS, %g2
2:	.irp	pair, l0, l2, l4, l6, o0, o2, o4, o6
	ldd	[%g4], %\pair
	.endr
	deccc	%g2
	bne	2b
	 save
	ldd	[%g4], %g6

	set	boot_payload, %o0
	call	boot_unpack
	 nop

	set	RAM + RAM_SIZE, %fp
	sub	%fp, MINIMUM_FRAME, %sp
	wr	%g0, 1 << 1, %wim
	set	PSR_BOOT | PSR_TRAPS_ON, %g2
	wr	%g2, %psr
	set	ENTRY, %g1
	nop
	jmp	%g1
	 nop
	.size	boot_reset, . - boot_reset

	.include "unpack.s"

	.balign	4
	.type	boot_payload, #object
boot_payload:
	.incbin	"payload"
	.size	boot_payload, . - boot_payload
