! The scheduler and the context switch. Everything here is a service or part of one: see kernel.inc.
!
! The running task is outside the ready queue, and no task in the queue outranks it, except between
! an unlock and the dispatch that follows. Within a rank, a task that becomes ready goes last and a
! preempted one goes first.
!
! A task's state is saved in two parts. What a call may clobber (%g1, %o0 to %o5, %y) is saved only
! when an interrupt brought it here, by rts_save_scratch; the rest is saved by the switch. Both
! parts are always restored, as stale values do no harm after a call.

#include "rts/kernel.inc"

#define outgoing	%l6
#define incoming	%l7

! Subroutine: turns an interrupt's trap window into that of a service.
!   Out       kernel
!   Clobbers  %l5, %l6
!   Cycles    27
	routine	rts_save_scratch
	sethi	%hi(rts_kernel), kernel
	ld	[kernel + %lo(running)], %l6
	rd	%y, %l5
	st	%l5, [%l6 + RTS_TASK_Y]
	st	%g1, [%l6 + RTS_TASK_GLOBALS + 4]
	std	%i0, [%l6 + RTS_TASK_OUTS]
	std	%i2, [%l6 + RTS_TASK_OUTS + 8]
	jmp	link + 8
	 std	%i4, [%l6 + RTS_TASK_OUTS + 16]
	end	rts_save_scratch

! Subroutine: puts a task in the ready queue, behind those of its priority.
!   In        %i0 the task, which is in no queue and no protected action; kernel
!   Clobbers  %i1 to %i4
!   Cycles    23, and 9 for each task that it goes behind
	routine	rts_make_ready
	observable release, i0
	ld	[%i0 + RTS_HOLDER_RANK], %i1
	or	kernel, %lo(ready - RTS_TASK_NEXT), %i2
	insert_ready %i0, %i1, bge, %i2, %i3, %i4
	jmp	link + 8
	 st	%i0, [%i2 + RTS_TASK_NEXT]
	end	rts_make_ready

! Service: makes a task ready, and dispatches.
!   In        %i0 the task
!   Cycles    4 and rts_make_ready, then rts_dispatch
	routine	rts_release
	service_call rts_make_ready
	 sethi	%hi(rts_kernel), kernel
	end	rts_release

! Service: lets the first ready task preempt the running one, if it outranks it.
!   Cycles    37 to go on with the running task; else 34, and 9 for each ready task that outranks the
!             running one but the first; then rts_switch
	next_routine rts_dispatch
	sethi	%hi(rts_kernel), kernel
	ldd	[kernel + %lo(holder)], %l4
	ldd	[kernel + %lo(running)], outgoing	! and the first ready task, in `incoming`
	ld	[%l4 + RTS_HOLDER_RANK], %i1
	ld	[incoming + RTS_TASK_READY_RANK], %i2
	mov	outgoing, %g1
	cmp	%i2, %i1
	bg	1f
	 mov	incoming, %i2
	wr	trap_psr, %psr
	nop
	ba	restore_scratch
	 nop

1:	insert_ready outgoing, %i1, bg, %i2, %i3, %i4
	ba	rts_switch
	 st	outgoing, [%i2 + RTS_TASK_NEXT]
	end	rts_dispatch

! Service: the running task waits, so the first ready task runs. That may be the same task.
!   Cycles    7, then rts_switch
	next_routine rts_block
	sethi	%hi(rts_kernel), kernel
	ldd	[kernel + %lo(holder)], %l4
	ldd	[kernel + %lo(running)], outgoing
	end	rts_block

! The context switch. Only the windows in use are written out, and the incoming task gets back the
! very windows, CWP and WIM that it had. It resumes with the FPU disabled: see fpu.S.
!   In        outgoing; incoming, the head of the ready queue; %l4, %l5 holder and context; kernel
!   Cycles    103 (10 more with stack checking), 44 for each window of the outgoing task, and 28 for
!             each of the incoming one
	next_routine rts_switch, local
	check_can_spill %i0
	 mov	incoming, %i0
	ld	[incoming + RTS_TASK_NEXT], %i1
	std	%l4, [outgoing + RTS_TASK_HOLDER]
	ldd	[incoming + RTS_TASK_HOLDER], %l4
	std	%i0, [kernel + %lo(running)]		! and ready
	std	%l4, [kernel + %lo(holder)]		! and context

	set	PSR_EF, %l4
	bclr	%l4, trap_psr
	rd	%wim, %l3
	std	trap_psr, [outgoing + RTS_TASK_PSR]	! and PC
	std	trap_npc, [outgoing + RTS_TASK_NPC]	! and WIM
	std	%g2, [outgoing + RTS_TASK_GLOBALS + 8]
	std	%g4, [outgoing + RTS_TASK_GLOBALS + 16]
	std	%g6, [outgoing + RTS_TASK_GLOBALS + 24]
	std	%fp, [outgoing + RTS_TASK_OUTS + 24]	! the task's %sp and %o7
	mov	incoming, %g1
	map_windows trap_psr, %l3, %g2
	for_windows_in_use spill_window, %g2

	observable switch
	ld	[%g1 + RTS_TASK_WIM], %g3
	ld	[%g1 + RTS_TASK_PSR], %g4
	wr	%g3, %wim
	wr	%g4, %psr
	map_windows %g4, %g3, %g2
	ldd	[%g1 + RTS_TASK_OUTS + 24], %fp
	for_windows_in_use fill_window, %g2
	wr	%g4, %psr				! back to the trap window
	ldd	[%g1 + RTS_TASK_GLOBALS + 8], %g2
	ldd	[%g1 + RTS_TASK_GLOBALS + 16], %g4
	ldd	[%g1 + RTS_TASK_GLOBALS + 24], %g6
	ld	[%g1 + RTS_TASK_PC], trap_pc
	ld	[%g1 + RTS_TASK_NPC], trap_npc
restore_scratch:
	ld	[%g1 + RTS_TASK_Y], %l4
	ldd	[%g1 + RTS_TASK_OUTS], %i0
	wr	%l4, %y
	ldd	[%g1 + RTS_TASK_OUTS + 8], %i2
	ldd	[%g1 + RTS_TASK_OUTS + 16], %i4
	ld	[%g1 + RTS_TASK_GLOBALS + 4], %g1
	jmp	trap_pc
	 rett	trap_npc
	end	rts_switch

! Leaves a trap that has changed none of the task's registers but the condition codes.
!   Cycles    8
	routine	rts_trap_return
	wr	trap_psr, %psr
	settle
	jmp	trap_pc
	 rett	trap_npc
	end	rts_trap_return
