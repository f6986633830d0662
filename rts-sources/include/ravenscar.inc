! Declares a Ravenscar system: its tasks, protected objects, handlers and suspension objects.
! docs/run-time.md describes each macro. They may stand anywhere, as they keep the current section.
!
! Values are checked when the program is linked, where all declarations meet.

	.ifndef	RTS_DEFAULT_TASK_STACK
	.include "rts/records.inc"
	.include "rts/declaring.inc"

	RTS_DEFAULT_TASK_STACK = 4096
	RTS_DEFAULT_INTERRUPT_STACK = 2048

! A task that runs body(argument). `stack` is in bytes, or `auto` for exactly what it can use.
	.macro	task name:req, priority=RTS_DEFAULT_PRIORITY, stack=RTS_DEFAULT_TASK_STACK, body:req, argument=0
	rts_descriptor \name, RTS_TASK_SIZE, .bss, @nobits
	.skip	RTS_TASK_SIZE
	.popsection
	rts_stack \name, "\stack"
	.pushsection .rts.tasks, "a", @progbits		! the arguments of rts_create_task
	.balign	8
	.word	\name, \priority, \name\().stack, \name\().stack_size, \body, \argument
	.popsection
	rts_task_record "\name", \name, (\priority), \name\().stack, \name\().stack_size, (\body), (\argument)
	.endm

! The task that runs `elaborate` and `main`. If it is not declared, it has the default priority
! and, as its stack, all the RAM that is left, which must be at least a task's default.
	.macro	environment_task priority=RTS_DEFAULT_PRIORITY, stack=rest
	.ifc	\stack, rest
	.pushsection .rts.last.guard, "aw", @nobits
	.skip	RTS_STACK_GUARD
	.popsection
	.pushsection .rts.last.stack, "aw", @nobits
	.balign	8
	.type	main.stack, #object
	.size	main.stack, RTS_DEFAULT_TASK_STACK
main.stack:
	.skip	RTS_DEFAULT_TASK_STACK
	.popsection
	rts_environment (\priority), main.stack, __rts_last_stack_size, RTS_DEFAULT_TASK_STACK
	.else
	rts_stack main, "\stack"
	rts_environment (\priority), main.stack, main.stack_size, main.stack_size
	.endif
	.endm

! A protected object. For an entry, give both the byte that is its barrier and its body.
	.macro	protected name:req, ceiling=RTS_LAST_TASK_PRIORITY, barrier=0, entry=0
	rts_descriptor \name, RTS_OBJECT_SIZE, .data, @progbits
	rts_object_fields (\ceiling), (\barrier), (\entry)
	.popsection
	rts_object_record "\name", \name, (\ceiling), (\barrier), (\entry)
	.endm

! Makes handler(argument), as a protected procedure of `object`, serve an interrupt level.
	.macro	attach level:req, object:req, handler:req, stack=RTS_DEFAULT_INTERRUPT_STACK, argument=0
	rts_interrupt_stack (\level), (\object), (\handler), (\argument), "\stack"
	rts_handler_record "\handler", (\level), (\object), (\handler), (\argument)
	.endm

	.macro	suspension_object name:req
	rts_descriptor \name, RTS_SUSPENSION_SIZE, .bss, @nobits
	.skip	RTS_SUSPENSION_SIZE
	.popsection
	rts_suspension_record "\name", \name
	.endm

! Leaves exceptions and the kernel's run-time checks out of the whole program.
	.macro	rts_no_exceptions
	rts_record RTS_RECORD_RESTRICTION, "no_exceptions"
	.endm

! Gives a level its stack, for a handler that rts_attach_handler supplies later. That handler runs
! at the level's own priority, and locks its object itself.
	.macro	rts_reserve_interrupt level:req, stack=RTS_DEFAULT_INTERRUPT_STACK
	.pushsection .data.rts_reserved_level, "aw", @progbits
	.balign	8
.Lrts_level\@:
	rts_object_fields (RTS_LAST_TASK_PRIORITY + (\level)), 0, 0
	.popsection
	rts_interrupt_stack (\level), .Lrts_level\@, 0, 0, "\stack"
	.endm
	.endif
