! Conventions of the kernel.
!
! Whatever touches a queue is a "service". It runs in a trap window with traps disabled, so it is
! atomic, even against the watchdog, and it takes no stack. A service finds:
!   %l0 to %l2       the PSR, PC and nPC to go back to
!   %i0 to %i5, %g1  its arguments, and scratch registers
! It must keep the outs and %g2 to %g7. It ends in rts_dispatch if it made a task ready or lowered
! the active priority, in rts_block if the running task has to wait, and else in rts_trap_return.
!
! Programs do not share a register with the kernel: %g2 to %g7 belong to each task.

#include "rts/machine.inc"

#define kernel	%l3	/* in a service: %hi(rts_kernel) */
#define link	%l7	/* in a service: where a subroutine was called from */

! The fields of rts_kernel. Its alignment gives them all the same %hi.
	.macro	field_address name, offset
	\name = rts_kernel + \offset
	.endm
	field_address holder, RTS_KERNEL_HOLDER
	field_address context, RTS_KERNEL_CONTEXT
	field_address running, RTS_KERNEL_RUNNING
	field_address ready, RTS_KERNEL_READY
	field_address alarms, RTS_KERNEL_ALARMS
	field_address clock_high, RTS_KERNEL_CLOCK_HIGH
	field_address fpu_owner, RTS_KERNEL_FPU_OWNER
	field_address newest, RTS_KERNEL_NEWEST

	RANK_LEVEL_1 = 1 << RTS_RANK_SHIFT

! Ends a leaf routine by running a service. The trap is in the delay slot of the return, so the
! task resumes in the routine's caller, and no window of the kernel's is ever switched.
	.macro	return_through service
	sethi	%hi(\service), %g1
	or	%g1, %lo(\service), %g1
	retl
	 ta	TRAP_KERNEL_CALL
	.endm

! Calls a subroutine from a service, which has no %o7. Like `call`, it has a delay slot.
	.macro	service_call subroutine
	sethi	%hi(\subroutine), link
	jmpl	link + %lo(\subroutine), link
	.endm

! Puts `task` in the ready queue at `rank`, somewhere after `after`: behind all those for which
! `passes` (bg or bge) branches. The last instruction, `st task, [after]`, is left to the caller.
	.macro	insert_ready task, rank, passes, after, next, scratch
	st	\rank, [\task + RTS_TASK_READY_RANK]
.Lnext_task\@:
	ld	[\after + RTS_TASK_NEXT], \next
	ld	[\next + RTS_TASK_READY_RANK], \scratch
	cmp	\scratch, \rank
	\passes,a .Lnext_task\@
	 mov	\next, \after
	st	\next, [\task + RTS_TASK_NEXT]
	.endm

! Turns a priority into a task's rank.
	.macro	rank_of_priority register
	sub	\register, RTS_LAST_TASK_PRIORITY, \register
	sll	\register, RTS_RANK_SHIFT, \register
	.endm

! The PSR's PIL field for a rank.
	.macro	pil_of_rank rank, pil
	sra	\rank, 31, \pil
	andn	\rank, \pil, \pil
	and	\pil, PSR_PIL, \pil
	.endm

! In a service: makes the task go on with this PIL field.
	.macro	resume_at_pil pil
	bclr	PSR_PIL, trap_psr
	bset	\pil, trap_psr
	.endm

! Reads the RTC into `counter`. `wraps` is 1 if it has wrapped and clock_high does not show it yet,
! else 0. The wrap may fall between the first two loads, so the counter is then read again.
	.macro	read_counter mec, counter, wraps
	ld	[\mec + MEC_RTC_COUNTER], \counter
	ld	[\mec + MEC_PENDING], \wraps
	srl	\wraps, RTC_LEVEL, \wraps
	andcc	\wraps, 1, \wraps
	bne,a	.Lread\@
	 ld	[\mec + MEC_RTC_COUNTER], \counter
.Lread\@:
	.endm

! Raises Program_Error if `holder` is a protected object. The next instruction is a delay slot.
	.macro	refuse_blocking holder
	ld	[\holder + RTS_HOLDER_RANK], \holder
	btst	RTS_RANK_PROTECTED, \holder
	bne	rts_blocking_violation
	.endm

! The same for the running task. Clobbers `scratch`.
	.macro	check_may_block scratch
	.if	RTS_EXCEPTIONS
	sethi	%hi(holder), \scratch
	ld	[\scratch + %lo(holder)], \scratch
	refuse_blocking \scratch
	.endif
	.endm

! With `object` locked and its barrier open, runs the entry on behalf of `waiter` and takes the
! waiter off the object. Both are locals or ins.
	.macro	serve_by_proxy object, waiter
	.if	RTS_PROFILE == EXTENDED
	mov	\object, %o0
	call	rts_run_entry
	 mov	\waiter, %o1
	.else
	ld	[\object + RTS_OBJECT_ENTRY], %g1
	ld	[\waiter + RTS_TASK_ARGUMENT], %o0
	call	%g1
	 mov	\object, %o1
	.endif
	st	%g0, [\object + RTS_OBJECT_WAITER]
	.endm

! In a trap window: compares the trapped %sp with the base of its stack less `allowance`.
	.macro	compare_stack allowance, scratch
	sethi	%hi(context), \scratch
	ld	[\scratch + %lo(context)], \scratch
	ld	[\scratch + RTS_CONTEXT_STACK], \scratch
	sub	\scratch, \allowance, \scratch
	cmp	%fp, \scratch
	.endm

! Extended profile: goes on only if the trapped context's windows may be spilled, which is so as
! long as its %sp has not passed the guard zone. The next instruction is a delay slot.
	.macro	check_can_spill scratch
	.if	RTS_PROFILE == EXTENDED
	compare_stack RTS_STACK_GUARD, \scratch
	blu	rts_stack_exhausted
	.endif
	.endm
