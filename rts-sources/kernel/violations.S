! The violations of the Ravenscar profile that show only at run time. Each raises Program_Error.
!   In        %o7 the call that committed it
!   Out       does not return
!   Traps     enabled
!   Cycles    6, then rts_raise

#include "rts/kernel.inc"

	.macro	violation name, message
	.section .rodata.\name, "a", @progbits
.Lmessage\@:
	.asciz	"\message"
	routine	\name
	sethi	%hi(.Lmessage\@), %o1
	ba	raise_program_error
	 or	%o1, %lo(.Lmessage\@), %o1
	end	\name
	.endm

	violation rts_ceiling_violation, "ceiling violation"
	violation rts_waiter_violation, "a second task waits"
	violation rts_blocking_violation, "blocking inside a protected action"
	violation rts_termination_violation, "the task returned"
	violation rts_attachment_violation, "the interrupt is reserved"

	routine	raise_program_error, local
	sethi	%hi(rts_program_error), %o0
	ba	rts_raise
	 or	%o0, %lo(rts_program_error), %o0
	end	raise_program_error
