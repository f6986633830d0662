! The layout of the run time's descriptors. This is its only definition: bsp/layout.S copies what
! the host tools need into each image, and ravenscar.h reaches it through the macros.
!
! An object file depends on the sizes below, on the fields of a protected object and on the
! meaning of a rank. Changing one of those needs a new RTS_VERSION; other offsets may move.

	.ifndef	RTS_VERSION
	RTS_VERSION = 1

! ---- Priorities ---------------------------------------------------------------------------------
! The top 15 stand for the interrupt levels. For another number of priorities, define
! RTS_PRIORITIES before this file is included, to the same value in every source.
	.ifndef	RTS_PRIORITIES
	RTS_PRIORITIES = 256
	.endif
	RTS_LAST_TASK_PRIORITY = RTS_PRIORITIES - 16	! level n has this priority plus n
	RTS_DEFAULT_PRIORITY = RTS_LAST_TASK_PRIORITY / 2

! The kernel compares ranks: (priority - RTS_LAST_TASK_PRIORITY) << RTS_RANK_SHIFT, signed, plus
! RTS_RANK_PROTECTED for a ceiling. So a positive rank holds its interrupt level just where the PSR
! does, and an odd rank means "inside a protected action".
	RTS_RANK_SHIFT = 8
	RTS_RANK_PROTECTED = 1

! ---- Holders: tasks and protected objects -------------------------------------------------------
! A task's active priority is the rank of its holder: the innermost object that it has locked, or
! else the task itself.
	RTS_HOLDER_RANK = 4

! ---- Contexts: tasks and interrupt handlers -----------------------------------------------------
	RTS_CONTEXT_FPU = 8		! the FPU save area, which is the top of the context's stack
	RTS_CONTEXT_STACK = 12		! the lowest address of that stack
	RTS_CONTEXT_CATCH = 16		! the innermost catch frame, or 0
	RTS_CONTEXT_USER = 20		! free for a language's run time

! ---- Task ---------------------------------------------------------------------------------------
	RTS_TASK_NEXT = 0		! in the ready queue or the alarm queue
	RTS_TASK_READY_RANK = 24	! the active rank, while in the ready queue
	RTS_TASK_ARGUMENT = 28		! of the entry call that it waits in
	RTS_TASK_WAKE = 32		! 64 bits: the time of its latest delay
! The rest is valid while the task is not running. Its windows are then all on its stack.
	RTS_TASK_HOLDER = 40
	RTS_TASK_CONTEXT = 44		! the task, or the handler that had interrupted it
	RTS_TASK_PSR = 48		! as in a trap window: CWP is one below the task's
	RTS_TASK_PC = 52
	RTS_TASK_NPC = 56
	RTS_TASK_WIM = 60
	RTS_TASK_Y = 64
	RTS_TASK_GLOBALS = 64		! %gN is 4 * N further, for N from 1
	RTS_TASK_OUTS = 96		! %oN likewise, for N from 0
	RTS_TASK_SIZE = 128

! ---- Protected object ---------------------------------------------------------------------------
	RTS_OBJECT_PREVIOUS = 0		! while locked: the holder to go back to
	RTS_OBJECT_WAITER = 8		! the task queued on the entry, or 0
	RTS_OBJECT_PIL = 12		! the ceiling as a PSR field; 0 below the interrupt priorities
	RTS_OBJECT_BARRIER = 16		! the address of the barrier's byte
	RTS_OBJECT_ENTRY = 20
	RTS_OBJECT_SIZE = 24

! ---- Suspension object --------------------------------------------------------------------------
	RTS_SUSPENSION_STATE = 0
	RTS_SUSPENSION_WAITER = 4
	RTS_SUSPENSION_SIZE = 8

! ---- Interrupt: this descriptor lies at the very top of the handler's stack ---------------------
	RTS_INTERRUPT_OBJECT = 0
	RTS_INTERRUPT_SELF = 4		! with the object, the holder and context that a handler runs as
	RTS_INTERRUPT_HANDLER = 24
	RTS_INTERRUPT_ARGUMENT = 28
	RTS_INTERRUPT_SIZE = 32

! ---- FPU save area ------------------------------------------------------------------------------
	RTS_FPU_REGISTERS = 0
	RTS_FPU_QUEUE = 128		! address and word of an operation whose trap is pending, or 0
	RTS_FPU_FSR = 136
	RTS_FPU_SIZE = 144

! ---- Catch frame: one for each open `try`, in its routine's stack frame -------------------------
	RTS_CATCH_EXCEPTION = 0		! what was caught
	RTS_CATCH_MESSAGE = 4
	RTS_CATCH_PREVIOUS = 8
	RTS_CATCH_HOLDER = 12
	RTS_CATCH_FP = 16
	RTS_CATCH_SP = 24		! and then the address of the call to rts_try
	RTS_CATCH_SIZE = 32

! ---- Occurrence: the exception that reached the last-chance handler -----------------------------
	RTS_OCCURRENCE_EXCEPTION = 0
	RTS_OCCURRENCE_MESSAGE = 4
	RTS_OCCURRENCE_LINE = 8
	RTS_OCCURRENCE_PLACE = 12	! 0 until there is one
	RTS_OCCURRENCE_SIZE = 16

! ---- The kernel's state, at rts_kernel ----------------------------------------------------------
	RTS_KERNEL_HOLDER = 0		! of the running task
	RTS_KERNEL_CONTEXT = 4		! the running task, or the handler that has interrupted it
	RTS_KERNEL_RUNNING = 8
	RTS_KERNEL_READY = 12		! by falling rank, without the running task
	RTS_KERNEL_ALARMS = 16		! by rising wake time
	RTS_KERNEL_CLOCK_HIGH = 20
	RTS_KERNEL_FPU_OWNER = 24	! the context whose values the FPU holds
	RTS_KERNEL_NEWEST = 28		! the task created last
	RTS_KERNEL_SIZE = 32

! A wake time from 2^62 cycles on (7,300 years at 20 MHz) means never.
	RTS_NEVER_SHIFT = 62

! ---- Stacks -------------------------------------------------------------------------------------
	RTS_FRAME = 96			! the smallest frame of the calling convention
	RTS_INTERRUPT_GLOBALS = RTS_FRAME	! above the trap window's %sp: the interrupted %g2 to %g7
	RTS_INTERRUPT_FRAME = RTS_FRAME + 24
	RTS_STACK_GUARD = 1024		! below each stack, in the extended profile: seven frames of 144
	.endif
