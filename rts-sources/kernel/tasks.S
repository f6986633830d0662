! Creating and starting tasks.
!
! A new task looks like one that was preempted just before rts_run_body, so the context switch has
! no special case for it. From its top, a stack holds the FPU save area and then a first frame.

#include "rts/kernel.inc"

	OPCODE_SAVE = 0x81e00000
	OPCODE_MASK = 0xc1f80000

! Fills in a task's descriptor. The task does not run until it is started.
!   In        %o0 the descriptor, all zero; %o1 priority; %o2 the stack's base; %o3 its size;
!             %o4 the body; %o5 its argument
!   Traps     enabled
!   Cycles    45, then rts_prepare_stack for 60 words
	routine	rts_create_task
	st	%o4, [%o0 + RTS_TASK_GLOBALS + 4]
	st	%o5, [%o0 + RTS_TASK_OUTS]
	rank_of_priority %o1
	st	%o1, [%o0 + RTS_HOLDER_RANK]
	st	%o0, [%o0 + RTS_TASK_HOLDER]
	st	%o0, [%o0 + RTS_TASK_CONTEXT]
	sethi	%hi(newest), %g1
	st	%o0, [%g1 + %lo(newest)]

	pil_of_rank %o1, %o4
	or	%o4, PSR_SUPERVISOR | (FIRST_WINDOW - 1), %o4
	set	rts_begin_task, %o5
	std	%o4, [%o0 + RTS_TASK_PSR]
	add	%o5, 4, %o4
	mov	2 << FIRST_WINDOW, %o5
	std	%o4, [%o0 + RTS_TASK_NPC]

	add	%o2, %o3, %o3
	bclr	7, %o3
	sub	%o3, RTS_FPU_SIZE + RTS_FRAME, %o1
	st	%o1, [%o0 + RTS_TASK_OUTS + 24]
	end	rts_create_task

! Gives a context its stack, and clears the top of it: a clean FPU, and a frame whose %fp is 0.
!   In        %o0 the context; %o2 the stack's base; %o3 its top; %o1 where to clear from
!   Clobbers  %o1, %o4, %o5
!   Traps     enabled
!   Cycles    10, and 6 for each word
	next_routine rts_prepare_stack
	st	%o2, [%o0 + RTS_CONTEXT_STACK]
	sub	%o3, RTS_FPU_SIZE, %o4
	st	%o4, [%o0 + RTS_CONTEXT_FPU]
1:	add	%o1, 4, %o1
	cmp	%o1, %o3
	bne	1b
	 clr	[%o1 - 4]
	retl
	 nop
	end	rts_prepare_stack

! Makes a created task ready, behind those of its priority. This is a dispatching point.
!   In        %o0 the task
!   Traps     enabled
!   Cycles    4, then rts_release
	routine	rts_start_task
	return_through rts_release
	end	rts_start_task

! Where every task begins. A Ravenscar task must not end, so the return of its body is an error.
!   In        %g1 the body; %o0 its argument
!   Out       does not return
!   Traps     enabled, in FIRST_WINDOW
!   Cycles    2, and rts_run_body
	routine	rts_begin_task, local
	outermost
	publish	"new_task", rts_begin_task
	call	rts_run_body
	 nop
	end	rts_begin_task
	next_routine rts_task_returned
	.if	RTS_EXCEPTIONS
	ba,a	rts_termination_violation
	.else
	ba,a	rts_finish_task
	.endif
	end_outermost
	end	rts_task_returned

! Goes to a task's body, which returns to the caller.
!
! Every switch saves and restores all the windows in use. If the body opens with `save`, it has no
! more need of FIRST_WINDOW, which would cost 72 cycles a switch for ever. So that one instruction is
! run from here, and the window is then marked invalid. It holds nothing worth keeping.
!   In        %g1 the body; %o0, %o1 its arguments
!   Traps     enabled, in FIRST_WINDOW, the only one in use
!   Cycles    11 or 16
	routine	rts_run_body
	ld	[%g1], %o2
	set	OPCODE_MASK, %o3
	and	%o2, %o3, %o2
	set	OPCODE_SAVE, %o3
	cmp	%o2, %o3
	be	1f
	 nop
	jmp	%g1
	 nop
1:	jmp	%g1			! with a branch in its delay slot, runs one instruction there
	 ba	2f
2:	wr	%g0, 1 << FIRST_WINDOW, %wim
	nop
	jmp	%g1 + 4
	 nop
	end	rts_run_body

! The running task; in a handler, the task that was interrupted.
!   Out       %o0 its descriptor
!   Clobbers  nothing else
!   Traps     any state
!   Cycles    5
	routine	rts_current_task
	sethi	%hi(running), %o0
	retl
	 ld	[%o0 + %lo(running)], %o0
	end	rts_current_task

! The running task; in a handler, the descriptor of its interrupt. Both have RTS_CONTEXT_USER.
!   Out       %o0 the context
!   Clobbers  nothing else
!   Traps     any state
!   Cycles    5
	routine	rts_current_context
	sethi	%hi(context), %o0
	retl
	 ld	[%o0 + %lo(context)], %o0
	end	rts_current_context

! Changes the running task's base priority, and puts the task behind those of the new one. It is
! for a language's elaboration code: a Ravenscar program has no dynamic priorities.
!   In        %o0 the priority
!   Traps     enabled; not inside a protected action
!   Cycles    33 with its service, and rts_make_ready; then rts_block
	routine	rts_set_priority
	check_may_block %o1
	 rank_of_priority %o0
	return_through set_priority_service
	end	rts_set_priority

	next_routine set_priority_service, local
	sethi	%hi(rts_kernel), kernel
	pil_of_rank %i0, %i1
	resume_at_pil %i1
	ld	[kernel + %lo(running)], %i1
	st	%i0, [%i1 + RTS_HOLDER_RANK]
	observable yield
	service_call rts_make_ready
	 mov	%i1, %i0
	ba,a	rts_block
	end	set_priority_service
