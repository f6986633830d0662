! The kernel's state, its start, and the two tasks that every system has.
!
! Start-up runs as the idle task. It starts the environment task, which preempts it like any other
! task would; when it next runs, there is nothing else to do.

#include "rts/kernel.inc"

	END_RANK = 0x80000000		! the lowest there is
	IDLE_RANK = END_RANK + (1 << RTS_RANK_SHIFT)
	IDLE_STACK = RTS_FRAME

	datum	rts_kernel, .data, RTS_KERNEL_SIZE
	.word	rts_idle_task, rts_idle_task	! holder, context
	.word	rts_idle_task, rts_queue_end	! running, ready
	.word	rts_queue_end, 0		! alarms, clock_high
	.word	rts_environment_task, 0		! fpu_owner, newest
	end	rts_kernel

! Ends both queues, so that no search needs a test for the end: it has the lowest rank and the
! latest wake time. It never runs, as the idle task is always before it or running.
	datum	rts_queue_end, .data, 8
	.word	rts_queue_end
	.org	RTS_TASK_READY_RANK
	.word	END_RANK
	.org	RTS_TASK_WAKE
	.word	-1, -1
	end	rts_queue_end

	datum	rts_idle_task, .data, 8
	.org	RTS_HOLDER_RANK
	.word	IDLE_RANK
	.org	RTS_CONTEXT_STACK
	.word	idle.stack
	.org	RTS_TASK_SIZE
	end	rts_idle_task

	.section .rts.stack.idle, "aw", @nobits
	.balign	8
	.type	idle.stack, #object
idle.stack:
	.skip	IDLE_STACK
	end	idle.stack

	datum	rts_environment_task, .bss, 8
	.skip	RTS_TASK_SIZE
	end	rts_environment_task

	publish	"kernel", rts_kernel
	publish	"environment", rts_environment_task
	publish	"queue_end", rts_queue_end
	publish	"idle", rts_idle_task
	publish	"idle_stack", idle.stack
	publish	"IDLE_STACK", IDLE_STACK

! Starts the clock and the environment task, and then idles.
!   Traps     disabled, in FIRST_WINDOW
!   Out       does not return
!   Cycles    43, rts_create_task and rts_start_task
	routine	rts_start_kernel
	outermost
	set	idle.stack + IDLE_STACK - RTS_FRAME, %sp
	set	MEC, %l0
	mov	-1, %o0
	st	%o0, [%l0 + MEC_RTC_COUNTER]	! a period of exactly 2^32 cycles
	st	%g0, [%l0 + MEC_RTC_SCALER]
	st	%g0, [%l0 + MEC_GPT_SCALER]
	mov	RTC_LOAD | RTC_RUN, %o0
	st	%o0, [%l0 + MEC_TIMER_CONTROL]
	set	(1 << RTC_LEVEL) | (1 << GPT_LEVEL), %o0
	st	%o0, [%l0 + MEC_CLEAR]
	set	MASKABLE_LEVELS & ~((1 << RTC_LEVEL) | (1 << GPT_LEVEL)), %o0
	st	%o0, [%l0 + MEC_MASK]
	wr	%g0, PSR_SUPERVISOR | FIRST_WINDOW, %psr
	wr	%g0, PSR_SUPERVISOR | FIRST_WINDOW | PSR_ET, %psr

	set	rts_environment_declaration, %g1
	sethi	%hi(rts_environment), %g2
	ldd	[%g1], %o2
	ld	[%g1 + 8], %o1
	set	rts_environment_task, %l1
	or	%g2, %lo(rts_environment), %o4
	call	rts_create_task
	 mov	%l1, %o0
	call	rts_start_task
	 mov	%l1, %o0
	end	rts_start_kernel

! Powers down until an interrupt. On a board that forbids power-down, the store does nothing.
!   In        %l0 MEC
!   Out       does not return
!   Traps     enabled
	next_routine rts_idle
1:	st	%g0, [%l0 + MEC_POWER_DOWN]
	ba	1b
	 nop
	end_outermost
	end	rts_idle

! The environment task: elaboration, activation, and then `main`.
!   Traps     enabled
!   Out       does not return
!   Cycles    22, and for each task 13 and rts_create_task
	routine	rts_environment, local
	outermost
	set	__rts_tasks_start, %l0
	set	__rts_tasks_end, %l1
	ba	2f
	 mov	%l0, %l2
1:	ldd	[%l2 + 8], %o2
	ldd	[%l2 + 16], %o4
	call	rts_create_task
	 add	%l2, 24, %l2
2:	cmp	%l2, %l1
	bne,a	1b
	 ldd	[%l2], %o0

	call	elaborate
	 nop
	call	rts_install_handlers
	 nop
	mov	%l0, %o0
	mov	%l1, %o1
	set	activate_service, %g1
	ta	TRAP_KERNEL_CALL

	clr	%o0
	clr	%o1
	sethi	%hi(main), %g1
	call	rts_run_body
	 or	%g1, %lo(main), %g1
	end	rts_environment

! `main` has returned. That ends a program without tasks; in any other, only this task stops.
!   In        %o0 the value of `main`
!   Out       does not return
!   Traps     enabled
!   Cycles    9, then rts_exit or rts_block
	next_routine rts_main_returned
	sethi	%hi(newest), %g1
	ld	[%g1 + %lo(newest)], %o1
	ld	[%g1 + %lo(running)], %o2
	cmp	%o1, %o2
	be	rts_exit
	 nop
	end	rts_main_returned

! Stops the running task for good.
!   Out       does not return
!   Traps     enabled
!   Cycles    2, then rts_block
	next_routine rts_finish_task
	set	rts_block, %g1
	observable finish
	ta	TRAP_KERNEL_CALL
	publish	"finished", .Lfinished
.Lfinished:
	end_outermost
	end	rts_finish_task

! Service: makes all declared tasks ready, in the order of their declarations, before any runs.
!   In        %i0, %i1 the start and end of their table
!   Cycles    6, and for each task 10 and rts_make_ready; then rts_dispatch
	routine	activate_service, local
	mov	%i0, %l4
	mov	%i1, %l5
	sethi	%hi(rts_kernel), kernel
1:	cmp	%l4, %l5
	be	rts_dispatch
	 nop
	service_call rts_make_ready
	 ld	[%l4], %i0
	ba	1b
	 add	%l4, 24, %l4
	end	activate_service

! Stands in for the routine of attach.S, in programs without handlers.
!   Traps     enabled
!   Cycles    12, and for each 13 and rts_install_handler
	routine	rts_install_handlers, weak
	retl
	 nop
	end	rts_install_handlers
