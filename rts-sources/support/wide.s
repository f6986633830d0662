! 64-bit shifts, comparison and negation, which GCC calls when it optimises for size.

	.include "support.inc"

! The bits that cross between the words are shifted in two steps, by 1 and by 31 - count, because
! the processor takes a count modulo 32 and so cannot shift by 32 when the count is 0.
	.macro	shift_right shift, sign
	btst	32, %o2
	bne	1f
	 not	%o2, %o3
	sll	%o0, 1, %o4
	sll	%o4, %o3, %o4
	srl	%o1, %o2, %o1
	or	%o1, %o4, %o1
	retl
	 \shift	%o0, %o2, %o0
1:	\shift	%o0, %o2, %o1
	retl
	 sra	\sign, 31, %o0
	.endm

! __lshrdi3, __ashrdi3, __ashldi3: logical right, arithmetic right and left shift.
!   Arguments  %o0:%o1, %o2 count from 0 to 63
!   Result     %o0:%o1
!   Clobbers   %o3, %o4, condition codes
!   Cycles     at most 10
	function __lshrdi3
	shift_right srl, %g0
	end_function __lshrdi3

	function __ashrdi3
	shift_right sra, %o0
	end_function __ashrdi3

	function __ashldi3
	btst	32, %o2
	bne	1f
	 not	%o2, %o3
	srl	%o1, 1, %o4
	srl	%o4, %o3, %o4
	sll	%o0, %o2, %o0
	or	%o0, %o4, %o0
	retl
	 sll	%o1, %o2, %o1
1:	sll	%o1, %o2, %o0
	retl
	 clr	%o1
	end_function __ashldi3

! __cmpdi2, __ucmpdi2: signed and unsigned comparison.
!   Arguments  %o0:%o1, %o2:%o3
!   Result     %o0: 0 if less, 1 if equal, 2 if greater
!   Clobbers   %o2, %o4, condition codes
!   Cycles     at most 12
	function __cmpdi2
	sethi	%hi(0x80000000), %o4
	xor	%o0, %o4, %o0
	xor	%o2, %o4, %o2
	entry_point __ucmpdi2
	subcc	%o3, %o1, %g0
	subxcc	%o2, %o0, %g0
	addx	%g0, 1, %o4
	subcc	%o1, %o3, %g0
	subxcc	%o0, %o2, %g0
	retl
	 subx	%o4, 0, %o0
	end_function __cmpdi2, __ucmpdi2

! __negdi2: negation.
!   Arguments  %o0:%o1
!   Result     %o0:%o1
!   Clobbers   condition codes
!   Cycles     at most 4
	function __negdi2
	subcc	%g0, %o1, %o1
	retl
	 subx	%g0, %o0, %o0
	end_function __negdi2
