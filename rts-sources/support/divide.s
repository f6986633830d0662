! Division and remainder. SPARC V7 has no divide instruction, not even a step.
!
! The dividend is shifted out of the top of one register into the partial remainder, while
! quotient bits enter that register from below. Leading groups of four quotient bits that must
! be zero are skipped, so the time follows the size of the quotient, not of the operands.
! Quotients round towards zero, and a remainder has the sign of the dividend.

	.include "support.inc"

	DIVISION_BY_ZERO = 2		! the software trap that the SPARC ABI assigns

! Non-restoring division, four cycles a bit. A remainder that goes negative is not put back: the
! next step adds the divisor instead of subtracting it. Its sign is held by the program counter,
! as there is one ladder of steps for each sign. In both, the carry is the quotient bit.
!   In   %o2 remainder so far, below the divisor; %o0 the dividend's other bits, at the top;
!        %o1 divisor, below 2^31; %o3 how many bits, a multiple of 4
!   Out  %o0 quotient; %o2 twice the remainder, since a round ends with the next round's shift
! `finish` names a macro that returns.
	.macro	divide_bits finish
	neg	%o1, %o4
	addcc	%o0, %o0, %o0
	addx	%o2, %o2, %o2
	addcc	%o2, %o4, %o2
10:	bcc	21f
	 addxcc	%o0, %o0, %o0
11:	step	%o4, bcc, 22f
12:	step	%o4, bcc, 23f
13:	step	%o4, bcc, 24f
14:	addx	%o2, %o2, %o2
	subcc	%o3, 4, %o3
	bg,a	10b
	 addcc	%o2, %o4, %o2
	\finish

20:	bcs	11b
	 addxcc	%o0, %o0, %o0
21:	step	%o1, bcs, 12b
22:	step	%o1, bcs, 13b
23:	step	%o1, bcs, 14b
24:	addx	%o2, %o2, %o2
	subcc	%o3, 4, %o3
	bg	20b
	 addcc	%o2, %o1, %o2
	add	%o2, %o1, %o2		! with the delay slot, puts the divisor back, doubled
	\finish
	.endm

	.macro	step addend, branch, other_ladder
	addx	%o2, %o2, %o2
	addcc	%o2, \addend, %o2
	\branch	\other_ladder
	 addxcc	%o0, %o0, %o0
	.endm

! Divides %o0 by %o1, unsigned, and leaves through `finish` as divide_bits does, or through
! `finish_early` with the quotient in %o0 and the plain remainder in %o2.
	.macro	divide finish, finish_early
	cmp	%o0, %o1
	bcs	3f
	 tst	%o1
	ble	2f
	 srl	%o0, 16, %o2
	cmp	%o2, %o1
	bcc	1f
	 mov	16, %o3
	mov	%o0, %o2
	clr	%o3
1:	srl	%o2, 4, %o2
	cmp	%o2, %o1
	bcc	1b
	 add	%o3, 4, %o3
	neg	%o3, %o4
	sll	%o0, %o4, %o0
	divide_bits \finish

2:	te	DIVISION_BY_ZERO
	sub	%o0, %o1, %o2		! a divisor of 2^31 or more goes in just once
	ba	4f
	 mov	1, %o0
3:	mov	%o0, %o2
	clr	%o0
4:	\finish_early
	.endm

! Makes both operands positive.
	.macro	take_magnitudes
	tst	%o0
	bl,a	1f
	 neg	%o0
1:	tst	%o1
	bl,a	1f
	 neg	%o1
1:
	.endm

	.macro	return_both
	retl
	 srl	%o2, 1, %o1
	.endm

	.macro	return_both_early
	retl
	 mov	%o2, %o1
	.endm

	.macro	return_remainder
	retl
	 srl	%o2, 1, %o0
	.endm

	.macro	return_remainder_early
	retl
	 mov	%o2, %o0
	.endm

! In the signed routines, %o5 is -1 if the result is negative and 0 if not.
	.macro	return_signed value=%o0
	xor	\value, %o5, %o0
	retl
	 sub	%o0, %o5, %o0
	.endm

	.macro	return_signed_remainder
	srl	%o2, 1, %o2
	return_signed %o2
	.endm

	.macro	return_signed_remainder_early
	return_signed %o2
	.endm

! .udiv, .urem, .div, .rem: unsigned and signed quotient and remainder.
!   Arguments  %o0 dividend, %o1 divisor; zero raises software trap 2
!   Result     %o0. .udiv, by its other name __udivmod32, also gives the remainder in %o1.
!   Clobbers   %o1-%o5, condition codes
!   Cycles     at most 190: about 20, and 21 for every four bits of the quotient
	function .udiv
	entry_point __udivmod32
	divide	return_both, return_both_early
	end_function .udiv, __udivmod32

	function .urem
	divide	return_remainder, return_remainder_early
	end_function .urem

	function .div
	xor	%o0, %o1, %o5
	sra	%o5, 31, %o5
	take_magnitudes
	divide	return_signed, return_signed
	end_function .div

	function .rem
	sra	%o0, 31, %o5
	take_magnitudes
	divide	return_signed_remainder, return_signed_remainder_early
	end_function .rem

	.macro	return_wide
	mov	%o0, %i1
	srl	%o2, 1, %i3
	ret
	 restore
	.endm

! __udivdi3: unsigned 64-bit division.
!   Arguments  %o0:%o1 dividend, %o2:%o3 divisor; zero raises software trap 2
!   Result     %o0:%o1; by its other name, __udivmod64, also the remainder in %o2:%o3
!   Clobbers   condition codes. Takes a window, so traps must be enabled.
!   Cycles     at most 620; 390 if the divisor is below 2^31
	function __udivdi3
	entry_point __udivmod64
	save	%sp, -MINIMUM_FRAME, %sp
	srl	%i3, 31, %o0
	orcc	%o0, %i2, %g0
	bne	.Lwide_divisor
	 tst	%i0
	bne	.Lwide_dividend
	 mov	%i3, %o1
	call	__udivmod32
	 mov	%i1, %o0
	mov	%o1, %i3
	ret
	 restore %o0, 0, %o1

.Lwide_dividend:			! long division, a word at a time
	call	__udivmod32
	 mov	%i0, %o0
	mov	%o0, %i0
	mov	%o1, %o2
	mov	%i1, %o0
	mov	%i3, %o1
	mov	32, %o3
	divide_bits return_wide

! The quotient has at most 33 bits. %l0:%l1 is the remainder, and %l2 counts the bits to do.
.Lwide_divisor:
	mov	%i0, %l0
	mov	%i1, %l1
	clr	%i0
	clr	%i1
	clr	%l2
1:	subcc	%l1, %i3, %g0
	subxcc	%l0, %i2, %g0
	bcs	4f
	 tst	%l2
	srl	%i1, 4, %i1		! shift all four words right
	sll	%i0, 28, %o0
	or	%i1, %o0, %i1
	srl	%i0, 4, %i0
	sll	%l1, 28, %o0
	or	%i0, %o0, %i0
	srl	%l1, 4, %l1
	sll	%l0, 28, %o0
	or	%l1, %o0, %l1
	srl	%l0, 4, %l0
	ba	1b
	 add	%l2, 4, %l2

2:	addxcc	%i0, %i0, %i0
	addxcc	%l1, %l1, %l1
	addx	%l0, %l0, %l0
	subcc	%l1, %i3, %o1
	subxcc	%l0, %i2, %o0
	bcs	4f
	 deccc	%l2
	mov	%o0, %l0
	mov	%o1, %l1
	or	%i1, 1, %i1
4:	bne,a	2b
	 addcc	%i1, %i1, %i1
	mov	%l0, %i2
	ret
	 restore %l1, 0, %o3
	end_function __udivdi3, __udivmod64

! Opens a window and divides the magnitudes of the two signed arguments.
	.macro	divide_magnitudes64
	save	%sp, -MINIMUM_FRAME, %sp
	sra	%i0, 31, %l0
	sra	%i2, 31, %l1
	xor	%i0, %l0, %o0
	xor	%i1, %l0, %o1
	subcc	%o1, %l0, %o1
	subx	%o0, %l0, %o0
	xor	%i2, %l1, %o2
	xor	%i3, %l1, %o3
	subcc	%o3, %l1, %o3
	call	__udivmod64
	 subx	%o2, %l1, %o2
	.endm

! Returns high:low, negated if %l0 is -1.
	.macro	return_signed64 high, low
	apply_sign64 \high, \low, %l0
	mov	\high, %i0
	ret
	 restore \low, 0, %o1
	.endm

! __umoddi3, __divdi3, __moddi3: the other 64-bit quotients and remainders.
!   Arguments  %o0:%o1 dividend, %o2:%o3 divisor; zero raises software trap 2
!   Result     %o0:%o1
!   Clobbers   condition codes. Take two windows, so traps must be enabled.
!   Cycles     at most 645
	function __umoddi3
	save	%sp, -MINIMUM_FRAME, %sp
	mov	%i0, %o0
	mov	%i1, %o1
	mov	%i2, %o2
	call	__udivmod64
	 mov	%i3, %o3
	mov	%o2, %i0
	ret
	 restore %o3, 0, %o1
	end_function __umoddi3

	function __divdi3
	divide_magnitudes64
	xor	%l0, %l1, %l0
	return_signed64 %o0, %o1
	end_function __divdi3

	function __moddi3
	divide_magnitudes64
	return_signed64 %o2, %o3
	end_function __moddi3
