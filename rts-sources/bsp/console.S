! Text on UART A, by polling. Each character is sent whole, but the characters of tasks that print
! at the same time may interleave: print inside a protected action to keep a line together.
! Cycles leave out the wait for the line.

#include "rts/machine.inc"

! Sends a character.
!   In        %o0 the character, in its low byte
!   Traps     any state
!   Cycles    23; in zfp, 13
	routine	rts_put_char
	set	MEC, %o1
	and	%o0, 0xff, %o0
	.if	RTS_PROFILE == ZFP
	await_uart UART_CAN_SEND, %o1, %o2
	retl
	 st	%o0, [%o1 + MEC_UART_A]
	.else
! Another task must not fill the UART between the test and the store.
1:	mask_interrupts %g1, %o2
	settle
	ld	[%o1 + MEC_UART_STATUS], %o2
	btst	UART_CAN_SEND, %o2
	bne,a	2f
	 st	%o0, [%o1 + MEC_UART_A]
	wr	%g1, %psr		! interrupts are served while it waits
	settle
	ba,a	1b
2:	wr	%g1, %psr
	nop
	retl
	 nop
	.endif
	end	rts_put_char

! Sends a string.
!   In        %o0 its address; a zero byte ends it
!   Traps     enabled
!   Cycles    11, and for each character 8 and rts_put_char
	routine	rts_put_string
	save	%sp, -RTS_FRAME, %sp
	ba	2f
	 ldub	[%i0], %o0
1:	call	rts_put_char
	 inc	%i0
	ldub	[%i0], %o0
2:	tst	%o0
	bne	1b
	 nop
	ret
	 restore
	end	rts_put_string

! Sends a signed number in decimal, without padding.
!   In        %o0 the number
!   Traps     enabled
!   Cycles    at most 360, and rts_put_char for each character
	routine	rts_put_decimal
	save	%sp, -RTS_FRAME, %sp
	set	powers_of_ten, %l0
	tst	%i0
	bge	1f
	 mov	%i0, %l2		! the magnitude, to tell leading zeros by
	call	rts_put_char
	 mov	'-', %o0
	neg	%i0
	mov	%i0, %l2

1:	ld	[%l0], %l1
	cmp	%l2, %l1
	blu	3f
	 mov	'0' - 1, %o0
2:	subcc	%i0, %l1, %i0
	bgeu	2b
	 inc	%o0
	call	rts_put_char
	 add	%i0, %l1, %i0
3:	cmp	%l1, 10
	bne	1b
	 add	%l0, 4, %l0
	ba	rts_put_char		! the units, which are always sent
	 restore %i0, '0', %o0
	end	rts_put_decimal

	.section .rodata.rts_put_decimal, "a", @progbits
	.balign	4
	.type	powers_of_ten, #object
powers_of_ten:
	.word	1000000000, 100000000, 10000000, 1000000, 100000, 10000, 1000, 100, 10
	end	powers_of_ten

! Sends a word as eight hexadecimal digits, in lower case.
!   In        %o0 the word
!   Traps     enabled
!   Cycles    77, and rts_put_char for each digit
	routine	rts_put_hex
	save	%sp, -RTS_FRAME, %sp
	mov	8, %l0
1:	srl	%i0, 28, %o0
	cmp	%o0, 10
	bgeu,a	2f
	 add	%o0, 'a' - '0' - 10, %o0
2:	call	rts_put_char
	 add	%o0, '0', %o0
	deccc	%l0
	bne	1b
	 sll	%i0, 4, %i0
	ret
	 restore
	end	rts_put_hex

! Waits for a character. The task stays ready meanwhile, so lower priorities do not run.
!   Out       %o0 the character
!   Traps     any state
!   Cycles    12
	routine	rts_get_char
	set	MEC, %o1
	await_uart UART_DATA_READY, %o1, %o0
	ld	[%o1 + MEC_UART_A], %o0
	retl
	 and	%o0, 0xff, %o0
	end	rts_get_char
