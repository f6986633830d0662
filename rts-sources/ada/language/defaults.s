! Weak definitions, for what the rest of a program may not supply.

	.include "support.inc"
	.include "ada.inc"

! Without a kernel there is one context. Only its word for the secondary stack is used.
	.section .bss.rts_ada_only_context, "aw", @nobits
	.balign	8
only_context:
	.skip	RTS_CONTEXT_USER + 4

!   Out       %o0 the context
!   Traps     any state
!   Cycles    4
	function rts_current_context
	sethi	%hi(only_context), %o0
	retl
	 or	%o0, %lo(only_context), %o0
	end_function rts_current_context

! The same, by a name whose use does not ask for the kernel.
	function rts_ada_context
	ba,a	rts_current_context
	end_function rts_ada_context

! A task has reached its end. Ada.Task_Termination has something to do then.
!   Traps     any state
!   Cycles    3
	function rts_ada_task_ends
	retl
	 nop
	end_function rts_ada_task_ends

! A program with tasks gets these from the build, once its tasks are known.
	ada_secondary_stacks 1, weak
	ada_task_names weak
	ada_task_name "", 0
