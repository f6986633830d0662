! The names of exceptions.

#include "rts/machine.inc"

! An exception's name.
!   In        %o0 the exception
!   Out       %o0 a string. It is the same address, as an exception is known by its name.
!   Clobbers  nothing
!   Traps     any state
!   Cycles    3
	routine	rts_exception_name
	retl
	 nop
	end	rts_exception_name

	.section .rodata.rts_put_exception, "a", @progbits
raised:	.asciz	"raised "
colon:	.asciz	" : "

! Prints a line such as "raised Constraint_Error : filter.adb:12".
!   In        %o0 the exception; %o1 the message, or 0; %o2 the line, or 0
!   Traps     enabled
!   Cycles    at most 22, and the console's routines
	routine	rts_put_exception
	save	%sp, -RTS_FRAME, %sp
	sethi	%hi(raised), %o0
	call	rts_put_string
	 or	%o0, %lo(raised), %o0
	call	rts_put_string
	 mov	%i0, %o0
	tst	%i1
	be	1f
	 sethi	%hi(colon), %o0
	call	rts_put_string
	 or	%o0, %lo(colon), %o0
	call	rts_put_string
	 mov	%i1, %o0
	tst	%i2
	be	1f
	 nop
	call	rts_put_char
	 mov	':', %o0
	call	rts_put_decimal
	 mov	%i2, %o0
1:	ba	rts_put_char
	 restore %g0, '\n', %o0
	end	rts_put_exception
