! Ada's predefined exceptions, and where a failed check goes.

	.include "support.inc"

! An Exception_Data, as in s-stalib.ads. Its name is the kernel's identity for the exception.
	.macro	predefined symbol, name, length
	.section .rodata.\symbol, "a", @progbits
	.balign	4
	.global	\symbol
	.type	\symbol, #object
\symbol:
	.byte	0, 'A', 0, 0
	.word	\length + 1, \name, 0, 0, 0
	.size	\symbol, . - \symbol
	.endm

	.macro	own_name symbol, text
	.section .rodata.\symbol, "a", @progbits
\symbol:
	.asciz	"\text"
	.endm

	own_name constraint_error_name, "CONSTRAINT_ERROR"
	own_name program_error_name, "PROGRAM_ERROR"
	own_name storage_error_name, "STORAGE_ERROR"
	own_name tasking_error_name, "TASKING_ERROR"
	predefined constraint_error, constraint_error_name, 16
	predefined program_error, program_error_name, 13
	predefined storage_error, storage_error_name, 13
	predefined tasking_error, tasking_error_name, 13

! The compiler says where a check failed, but not which exception that would raise.
	own_name failed_check, "a failed check"

! What compiled code calls when a check fails. A program may export a handler of its own by this name.
!   In        %o0 the file's name; %o1 the line
!   Out       does not return
!   Traps     enabled
!   Cycles    5, then rts_raise_at
	function __gnat_last_chance_handler
	mov	%o1, %o2
	mov	%o0, %o1
	sethi	%hi(failed_check), %o0
	ba	rts_raise_at
	 or	%o0, %lo(failed_check), %o0
	end_function __gnat_last_chance_handler

! Where __gnat_mulv64 goes on overflow. It knows no line; a backtrace shows the place.
!   Out       does not return
!   Traps     enabled
!   Cycles    4, then __gnat_last_chance_handler
	own_name overflow, "overflow in a 64-bit multiplication"
	function __gnat_raise_overflow
	set	overflow, %o0
	ba	__gnat_last_chance_handler
	 clr	%o1
	end_function __gnat_raise_overflow
