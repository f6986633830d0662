! The processor, the MEC, and the conventions of the run time's own sources.
!
! Windows. There are eight, and WIM always marks exactly one as invalid. Those from CWP up to it are
! in use; older frames are on the stack, each at its own %sp. A trap moves CWP down without looking
! at WIM, so a trap window may be the invalid one. Its locals are free all the same, but its outs
! are then the oldest window's ins: trap code leaves the outs alone unless it has made room.
!
! Headers. "Traps" is the state that a routine needs. "Cycles" are those of its own instructions,
! at zero wait states, without window traps; the trap into a service takes 9 more. Unless "Clobbers"
! says otherwise, a routine that programs call may change %g1, %o0 to %o5, %y and the condition codes.

	.include "rts/records.inc"
	.include "stack-bounds.inc"

! ---- Configuration, given with --defsym ---------------------------------------------------------
	ZFP = 0
	RAVENSCAR = 1
	EXTENDED = 2
	.ifndef	RTS_PROFILE
	RTS_PROFILE = RAVENSCAR
	.endif
	.ifndef	RTS_EXCEPTIONS
	RTS_EXCEPTIONS = 1		! 0 also leaves out the checks that would raise one
	.endif

! ---- Processor ----------------------------------------------------------------------------------
	WINDOWS = 8
	PSR_ET = 0x20
	PSR_SUPERVISOR = 0xc0		! now, and after rett
	PSR_PIL = 0xf00
	PSR_EF = 0x1000
	FIRST_WINDOW = 1		! where start-up and every task begin

	TRAP_HALT = 0
	TRAP_DIVISION_BY_ZERO = 2
	TRAP_FLUSH_WINDOWS = 3
	TRAP_KERNEL_CALL = 0x7c
	TRAP_DISPATCH = 0x7d
	TRAP_FPU_HAND_OVER = 0x7e
	TRAP_UNHANDLED = 0x7f

! What a trap window holds.
#define trap_psr	%l0
#define trap_pc	%l1
#define trap_npc	%l2

! ---- MEC ----------------------------------------------------------------------------------------
	MEC = 0x01f80000
	MEC_POWER_DOWN = 0x08
	MEC_PENDING = 0x48		! here and in the next two, bit n is level n
	MEC_MASK = 0x4c
	MEC_CLEAR = 0x50
	MEC_RTC_COUNTER = 0x80
	MEC_RTC_SCALER = 0x84
	MEC_GPT_COUNTER = 0x88
	MEC_GPT_SCALER = 0x8c
	MEC_TIMER_CONTROL = 0x98
	MEC_UART_A = 0xe0
	MEC_UART_STATUS = 0xe8

	GPT_LEVEL = 12
	RTC_LEVEL = 13
	WATCHDOG_LEVEL = 15
	MASKABLE_LEVELS = 0x7ffe

	GPT_LOAD = 0x00a		! counter and scaler
	GPT_ENABLE = 0x004
	RTC_LOAD = 0xa00
	RTC_RUN = 0x500			! enabled, and reloading at zero

	UART_DATA_READY = 1
	UART_ALL_SENT = 2
	UART_CAN_SEND = 4

! ---- Routines and data --------------------------------------------------------------------------
! Each has a section of its own, so that it is linked only when it is used.
	.macro	routine name, binding=global
	.section .text.\name, "ax", @progbits
	.balign	4
	next_routine \name, \binding
	.endm

! A routine in the same section as the one before, which may run on into it.
	.macro	next_routine name, binding=global
	.ifnc	\binding, local
	.\binding \name
	.endif
	.type	\name, #function
\name:
	.endm

! Brackets code that nothing has called, so that a debugger's backtrace ends there.
	.macro	outermost
	.cfi_sections .debug_frame
	.cfi_startproc
	.cfi_undefined 15		! %o7
	.endm

	.macro	end_outermost
	.cfi_endproc
	.endm

	.macro	datum name, section, alignment
	.section \section\().\name
	.balign	\alignment
	.global	\name
	.type	\name, #object
\name:
	.endm

	.macro	end name
	.size	\name, . - \name
	.endm

! ---- What the host tools are told; none of it is loaded -----------------------------------------
	.macro	publish name, value
	.pushsection .erc32.layout, "", @progbits
	.balign	4
	.word	\value
	.asciz	"\name"
	.balign	4
	.popsection
	.endm

! Says that `event` has happened when the next instruction is reached; src/rts/events.ts lists them.
	.macro	observable event, register=g0
.Lobservable\@:
	publish	"\event \register", .Lobservable\@
	.endm

! ---- Windows ------------------------------------------------------------------------------------
	.macro	spill_window
	std	%l0, [%sp + 0]
	std	%l2, [%sp + 8]
	std	%l4, [%sp + 16]
	std	%l6, [%sp + 24]
	std	%i0, [%sp + 32]
	std	%i2, [%sp + 40]
	std	%i4, [%sp + 48]
	std	%i6, [%sp + 56]
	.endm

	.macro	fill_window
	ldd	[%sp + 0], %l0
	ldd	[%sp + 8], %l2
	ldd	[%sp + 16], %l4
	ldd	[%sp + 24], %l6
	ldd	[%sp + 32], %i0
	ldd	[%sp + 40], %i2
	ldd	[%sp + 48], %i4
	ldd	[%sp + 56], %i6
	.endm

! In the invalid window: spills the oldest one, which becomes the invalid one. Clobbers %g1 and `wim`.
	.macro	spill_oldest_window wim
	srl	\wim, 1, %g1
	sll	\wim, WINDOWS - 1, \wim
	or	%g1, \wim, %g1
	save
	wr	%g1, %wim
	spill_window
	restore
	.endm

! Makes the next older window the invalid one, ready for a fill. Clobbers `wim` and `scratch`.
	.macro	advance_invalid_window wim, scratch
	srl	\wim, WINDOWS - 1, \scratch
	sll	\wim, 1, \wim
	wr	\wim, \scratch, %wim
	settle
	.endm

! Sets bit n of `map` if window CWP + n is the invalid one, for n up to 8. Three instructions.
	.macro	map_windows psr, wim, map
	sll	\wim, WINDOWS, \map
	or	\map, \wim, \map
	srl	\map, \psr, \map	! a shift uses five bits, which are CWP
	.endm

! From a trap window, visits each window in use, newest first, and stays in the oldest. The trap
! window itself is passed over: its %sp is left from some earlier frame. `map` is a global.
	.macro	for_windows_in_use action, map
.Lnext_window\@:
	restore
	\action
	btst	4, \map
	be	.Lnext_window\@
	 srl	\map, 1, \map
	.endm

! ---- Other idioms -------------------------------------------------------------------------------
! A write to PSR, WIM or TBR takes up to three instructions to have its effect.
	.macro	settle
	nop
	nop
	nop
	.endm

! Masks all interrupts but the watchdog's, and gives the PSR that undoes it. A kernel may give the
! FPU away between the read and the write, so there both values leave it disabled.
	.macro	mask_interrupts psr, scratch
	rd	%psr, \psr
	.if	RTS_PROFILE <> ZFP
	set	PSR_EF, \scratch
	bclr	\scratch, \psr
	.endif
	or	\psr, PSR_PIL, \scratch
	wr	\scratch, %psr
	.endm

! Waits until UART A shows one of the status bits `flags`. `mec` holds MEC.
	.macro	await_uart flags, mec, scratch
.Lpoll\@:
	ld	[\mec + MEC_UART_STATUS], \scratch
	btst	\flags, \scratch
	be	.Lpoll\@
	 nop
	.endm
