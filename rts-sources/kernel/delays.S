! Delays. Delayed tasks wait in the alarm queue, and the GPT is set, for one shot, to the first wake
! time. Its interrupt is only a hint: the clock alone decides who is due, so no delay ends early.

#include "rts/kernel.inc"

! From reading the clock here to reading it again in the GPT's interrupt takes this many cycles more
! than the GPT counts. The timer is set so much earlier, which takes them off every task's lateness.
	ALARM_LEAD = 72

! Suspends the running task until a time. If that has passed, the task goes behind the ready ones
! of its priority.
!   In        %o0, %o1 the time
!   Traps     enabled; not inside a protected action
!   Cycles    45 with its service, and 11 for each task that wakes no later; then expire_alarms
!             and rts_block
	routine	rts_delay_until
	check_may_block %o2
	 return_through delay_service
	end	rts_delay_until

	next_routine delay_service, local
	sethi	%hi(rts_kernel), kernel
	ld	[kernel + %lo(running)], %l4
	srl	%i0, RTS_NEVER_SHIFT - 32, %i2
	std	%i0, [%l4 + RTS_TASK_WAKE]
	observable delay
	tst	%i2
	bne	rts_block
	 or	kernel, %lo(alarms - RTS_TASK_NEXT), %i2

1:	ld	[%i2 + RTS_TASK_NEXT], %i3
	ldd	[%i3 + RTS_TASK_WAKE], %i4
	subcc	%i1, %i5, %g0
	subxcc	%i0, %i4, %g0
	bgeu,a	1b
	 mov	%i3, %i2
	st	%i3, [%l4 + RTS_TASK_NEXT]
	st	%l4, [%i2 + RTS_TASK_NEXT]
	sethi	%hi(rts_block), %l6
	ba	expire_alarms
	 or	%l6, %lo(rts_block), %l6
	end	delay_service

! The GPT's interrupt.
!   Traps     disabled, in the trap window
!   Cycles    6, rts_save_scratch, expire_alarms and rts_dispatch
	next_routine rts_alarm
	service_call rts_save_scratch
	 nop
	set	rts_dispatch, %l6
	end	rts_alarm

! Makes every task that is due ready, earliest first, and sets the GPT for the next.
!   In        %l6 the service to go on with; kernel
!   Cycles    at most 46, and for each task that is due 22 and rts_make_ready
	next_routine expire_alarms, local
	set	MEC, %l4
1:	ld	[kernel + %lo(clock_high)], %i1
	read_counter %l4, %i5, %i4
	ld	[kernel + %lo(alarms)], %i0
	add	%i4, %i1, %i4
	ldd	[%i0 + RTS_TASK_WAKE], %i2
	not	%i5
	subcc	%i5, %i3, %i5		! now - wake, so minus the time to go
	subxcc	%i4, %i2, %i4
	blu	2f
	 ld	[%i0 + RTS_TASK_NEXT], %i1
	service_call rts_make_ready
	 st	%i1, [kernel + %lo(alarms)]
	ba,a	1b

2:	cmp	%i1, %i0		! only the queue's end follows itself: the timer stays stopped
	be	4f
	 cmp	%i4, -1
	bne,a	3f
	 mov	-1, %i5			! too far for one shot, so it takes several
	not	%i5
	subcc	%i5, ALARM_LEAD, %i5
	bleu,a	3f
	 mov	1, %i5
3:	st	%i5, [%l4 + MEC_GPT_COUNTER]
	mov	RTC_RUN | GPT_LOAD | GPT_ENABLE, %i5
	st	%i5, [%l4 + MEC_TIMER_CONTROL]
4:	jmp	%l6
	 nop
	end	expire_alarms
