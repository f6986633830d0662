! Signed arithmetic that detects overflow: for GCC's -ftrapv, where overflow calls abort, and for
! Ada's 64-bit multiplication.

	.include "support.inc"

! Returns, unless V is set. The last operation sets the condition codes before this.
	.macro	return_unless_overflow
	bvs	1f
	 nop
	retl
	 nop
1:	tail_call abort
	.endm

! __addvsi3, __subvsi3, __negvsi2, __absvsi2, and the same four for 64 bits (..di..).
!   Arguments  %o0 and %o1; for 64 bits, %o0:%o1 and %o2:%o3
!   Result     %o0, or %o0:%o1
!   Clobbers   %o2, condition codes
!   Cycles     at most 10
	function __addvsi3
	addcc	%o0, %o1, %o0
	return_unless_overflow
	end_function __addvsi3

	function __subvsi3
	subcc	%o0, %o1, %o0
	return_unless_overflow
	end_function __subvsi3

	function __negvsi2
	subcc	%g0, %o0, %o0
	return_unless_overflow
	end_function __negvsi2

	function __absvsi2
	sra	%o0, 31, %o2
	xor	%o0, %o2, %o0
	subcc	%o0, %o2, %o0
	return_unless_overflow
	end_function __absvsi2

	function __addvdi3
	addcc	%o1, %o3, %o1
	addxcc	%o0, %o2, %o0
	return_unless_overflow
	end_function __addvdi3

	function __subvdi3
	subcc	%o1, %o3, %o1
	subxcc	%o0, %o2, %o0
	return_unless_overflow
	end_function __subvdi3

	function __negvdi2
	subcc	%g0, %o1, %o1
	subxcc	%g0, %o0, %o0
	return_unless_overflow
	end_function __negvdi2

	function __absvdi2
	sra	%o0, 31, %o2
	xor	%o0, %o2, %o0
	xor	%o1, %o2, %o1
	subcc	%o1, %o2, %o1
	subxcc	%o0, %o2, %o0
	return_unless_overflow
	end_function __absvdi2

! __mulvsi3: 32-bit multiplication.
!   Arguments  %o0, %o1
!   Result     %o0
!   Clobbers   Y, condition codes. Takes a window, so traps must be enabled.
!   Cycles     at most 65
	function __mulvsi3
	save	%sp, -MINIMUM_FRAME, %sp
	mov	%i0, %o0
	call	.mul
	 mov	%i1, %o1
	sra	%o0, 31, %o2
	cmp	%o1, %o2
	bne	1f
	 nop
	ret
	 restore %o0, 0, %o0
1:	call	abort
	 restore
	end_function __mulvsi3

! Defines `name`, a 64-bit multiplication that leaves through `on_overflow` if the product does not
! fit. Of the two magnitudes, at most one may have a high word; it is moved to %i0:%i1.
	.macro	checked_multiply64 name, on_overflow
	function \name
	save	%sp, -MINIMUM_FRAME, %sp
	sra	%i0, 31, %l0
	sra	%i2, 31, %l1
	apply_sign64 %i0, %i1, %l0
	apply_sign64 %i2, %i3, %l1
	tst	%i2
	be	1f
	 xor	%l0, %l1, %l0		! the sign of the product
	tst	%i0
	bne	2f
	 mov	%i1, %o0
	mov	%i2, %i0
	mov	%i3, %i1
	mov	%o0, %i3
1:	mov	%i0, %o0
	call	.umul
	 mov	%i3, %o1
	tst	%o1
	bne	2f
	 mov	%o0, %i0
	mov	%i1, %o0
	call	.umul
	 mov	%i3, %o1
	addcc	%i0, %o1, %i0
	bcs	2f
	 orcc	%i0, %o0, %g0
	be,a	3f
	 clr	%i1
	addcc	%o0, %l0, %i1		! a negative product is ~(magnitude - 1)
	addxcc	%i0, %l0, %i0
	bneg	2f
	 xor	%i0, %l0, %i0
	xor	%i1, %l0, %i1
3:	ret
	 restore
2:	call	\on_overflow
	 restore
	end_function \name
	.endm

! __mulvdi3, __gnat_mulv64: 64-bit multiplication, for C and for Ada.
!   Arguments  %o0:%o1, %o2:%o3
!   Result     %o0:%o1
!   Clobbers   Y, condition codes. Take a window, so traps must be enabled.
!   Cycles     at most 150
	checked_multiply64 __mulvdi3, abort
	checked_multiply64 __gnat_mulv64, __gnat_raise_overflow
