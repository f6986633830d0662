! Tells the host tools which run time this is, and how its descriptors are laid out. As they read
! that from the image, they also understand images made with other releases.

#include "rts/machine.inc"

	.macro	publish_constants names:vararg
	.irp	name, \names
	publish	"\name", RTS_\name
	.endr
	.endm

! The linker script names this symbol, which brings the unit in.
	.global	rts_layout
	rts_layout = RTS_VERSION

	rts_record RTS_RECORD_RUN_TIME, "", level=RTS_PROFILE

	publish_constants FRAME, FPU_SIZE, INTERRUPT_SIZE, INTERRUPT_FRAME, INTERRUPT_GLOBALS, STACK_GUARD
	publish_constants RANK_SHIFT, HOLDER_RANK, CONTEXT_FPU, NEVER_SHIFT
	publish_constants TASK_NEXT, TASK_WAKE, TASK_HOLDER, TASK_CONTEXT
	publish_constants TASK_PSR, TASK_PC, TASK_NPC, TASK_WIM, TASK_Y, TASK_GLOBALS, TASK_OUTS
	publish_constants OBJECT_WAITER, SUSPENSION_WAITER, FPU_REGISTERS, FPU_FSR
	publish_constants OCCURRENCE_EXCEPTION, OCCURRENCE_MESSAGE, OCCURRENCE_LINE, OCCURRENCE_PLACE
	publish_constants KERNEL_HOLDER, KERNEL_CONTEXT, KERNEL_RUNNING, KERNEL_READY, KERNEL_ALARMS
	publish_constants KERNEL_CLOCK_HIGH, KERNEL_FPU_OWNER
	publish	"GPT_LEVEL", GPT_LEVEL
	publish	"RTC_LEVEL", RTC_LEVEL
	publish	"WATCHDOG_LEVEL", WATCHDOG_LEVEL
	publish	"RTC_COUNTER", MEC + MEC_RTC_COUNTER
	publish	"PENDING", MEC + MEC_PENDING
