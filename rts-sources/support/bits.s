! Bit counts and byte swaps: what GCC's __builtin_clz and its kin call. No tables, and no loops.
!
! For every routine here:
!   Arguments  %o0; %o0:%o1 for those named ..di2
!   Result     %o0; %o0:%o1 for __bswapdi2
!   Clobbers   %o1-%o4, condition codes

	.include "support.inc"

! One step of a binary search: if `shift` by `rest` leaves nothing of %o0, then `bits` bits at the
! other end are zero. They are counted in %o2 and dropped.
	.macro	skip_zeros bits, shift, drop
	\shift	%o0, 32 - \bits, %o3
	tst	%o3
	bne	1f
	 nop
	\drop	%o0, \bits, %o0
	add	%o2, \bits, %o2
1:
	.endm

! __clzsi2, __clzdi2: leading zeros; the width for 0.
! __clrsbsi2, __clrsbdi2: bits after the sign bit that equal it.
!   Cycles     at most 46
	function __clrsbdi2
	sra	%o0, 31, %o2
	xor	%o0, %o2, %o0
	xor	%o1, %o2, %o1
	ba	1f
	 mov	-1, %o2
	entry_point __clzdi2
	clr	%o2
1:	tst	%o0
	bne	.Lleading
	 nop
	mov	%o1, %o0
	ba	.Lleading
	 add	%o2, 32, %o2
	entry_point __clrsbsi2
	sra	%o0, 31, %o2
	xor	%o0, %o2, %o0
	ba	.Lleading
	 mov	-1, %o2
	entry_point __clzsi2
	clr	%o2
.Lleading:
	.irp	bits, 16, 8, 4, 2
	skip_zeros \bits, srl, sll
	.endr
	srl	%o0, 30, %o0		! two bits are left: 0, 1, 2, 3 have 2, 1, 0, 0 leading zeros
	mov	2, %o3
	srl	%o3, %o0, %o0
	retl
	 add	%o0, %o2, %o0
	end_function __clrsbdi2, __clzdi2, __clrsbsi2, __clzsi2

! __popcountsi2, __popcountdi2: the number of ones, summed in ever wider fields.
! __ctzsi2, __ctzdi2: trailing zeros, which are the ones in ~x & (x - 1); the width for 0.
! __ffssi2, __ffsdi2: the place of the lowest one, from 1; 0 for 0.
!   Cycles     at most 46
	.macro	count_in_nibbles word
	set	0x55555555, %o2
	srl	\word, 1, %o3
	and	%o3, %o2, %o3
	sub	\word, %o3, \word
	set	0x33333333, %o2
	srl	\word, 2, %o3
	and	%o3, %o2, %o3
	and	\word, %o2, \word
	add	\word, %o3, \word
	.endm

	function __ffsdi2
	orcc	%o0, %o1, %g0
	be	.Lcounted
	 subcc	%o1, 1, %o3
	subx	%o0, 0, %o2
	xor	%o0, %o2, %o0
	ba	.Lcount_both
	 xor	%o1, %o3, %o1
	entry_point __ctzdi2
	subcc	%o1, 1, %o3
	subx	%o0, 0, %o2
	andn	%o2, %o0, %o0
	andn	%o3, %o1, %o1
	entry_point __popcountdi2
.Lcount_both:
	count_in_nibbles %o1
	ba,a	.Lcount
	entry_point __ffssi2
	subcc	%o0, 1, %o2
	bcs	.Lcounted
	 clr	%o1
	ba	.Lcount
	 xor	%o0, %o2, %o0
	entry_point __ctzsi2
	sub	%o0, 1, %o2
	andn	%o2, %o0, %o0
	entry_point __popcountsi2
	clr	%o1
.Lcount:
	count_in_nibbles %o0
	add	%o0, %o1, %o0		! at most 8 in a nibble
	set	0x0f0f0f0f, %o2
	srl	%o0, 4, %o3
	and	%o3, %o2, %o3
	and	%o0, %o2, %o0
	add	%o0, %o3, %o0
	srl	%o0, 16, %o3
	add	%o0, %o3, %o0
	srl	%o0, 8, %o3
	add	%o0, %o3, %o0
.Lcounted:
	retl
	 and	%o0, 0x7f, %o0
	end_function __ffsdi2, __ctzdi2, __popcountdi2, __ffssi2, __ctzsi2, __popcountsi2

! __paritysi2, __paritydi2: 1 if the number of ones is odd.
!   Cycles     at most 14
	function __paritydi2
	xor	%o0, %o1, %o0
	entry_point __paritysi2
	.irp	bits, 16, 8, 4, 2, 1
	srl	%o0, \bits, %o1
	xor	%o0, %o1, %o0
	.endr
	retl
	 and	%o0, 1, %o0
	end_function __paritydi2, __paritysi2

! Swaps the bytes of each half of `word`, then leaves the halves, exchanged, in `word` and %o3.
! %o2 holds 0x00ff00ff.
	.macro	swap_bytes word
	srl	\word, 8, %o3
	and	%o3, %o2, %o3
	and	\word, %o2, \word
	sll	\word, 8, \word
	or	\word, %o3, \word
	srl	\word, 16, %o3
	sll	\word, 16, \word
	.endm

! __bswapsi2, __bswapdi2: the bytes in reverse order.
!   Cycles     at most 21
	function __bswapsi2
	set	0x00ff00ff, %o2
	swap_bytes %o0
	retl
	 or	%o0, %o3, %o0
	end_function __bswapsi2

	function __bswapdi2
	set	0x00ff00ff, %o2
	swap_bytes %o0
	or	%o0, %o3, %o4
	swap_bytes %o1
	or	%o1, %o3, %o0
	retl
	 mov	%o4, %o1
	end_function __bswapdi2
