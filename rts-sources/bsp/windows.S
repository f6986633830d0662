! The window traps. rts/machine.inc states what WIM always shows.

#include "rts/kernel.inc"

! A `save` met the invalid window: spills the oldest one, and tries again.
!   In        %l3 WIM; %l7 the trapped %g1
!   Traps     disabled, in the trap window, which is the invalid one
!   Clobbers  nothing
!   Cycles    51; with stack checking, 65
	routine	rts_window_overflow
	.if	RTS_PROFILE == EXTENDED
! Stacks grow down, so if the newest frame is inside the stack, so is the oldest.
	compare_stack 0, %l4
	blu	rts_stack_overflow
	 wr	trap_psr, %psr
	settle
	.endif
	spill_oldest_window %l3
	mov	%l7, %g1
	jmp	trap_pc
	 rett	trap_npc
	end	rts_window_overflow

! A `restore` met the invalid window: fills it, and tries again.
!   In        %l3 and %l4, the two parts of WIM rotated left
!   Traps     disabled, in the trap window, two below the invalid one
!   Clobbers  nothing
!   Cycles    36
	routine	rts_window_underflow
	wr	%l3, %l4, %wim
	settle
	restore
	restore
	fill_window
	save
	save
	jmp	trap_pc
	 rett	trap_npc
	end	rts_window_underflow

! `ta 3`: writes every window in use to its frame. Only the caller's stays in use.
!   Traps     disabled, in the trap window
!   Clobbers  nothing
!   Cycles    18, and 44 for each window
	routine	rts_flush_windows, weak
	check_can_spill %l3
	 mov	%g1, %l4
	mov	%g2, %l5
	mov	trap_psr, %g2
	rd	%wim, %l3
	map_windows %g2, %l3, %g1
	for_windows_in_use spill_window, %g1
	wr	%g2, %psr
	mov	4, %g1			! two windows above the trap window, wrapping round
	sll	%g1, %g2, %g1
	srl	%g1, WINDOWS, %g2
	wr	%g1, %g2, %wim
	mov	%l4, %g1
	mov	%l5, %g2
	jmp	trap_pc
	 rett	trap_npc
	end	rts_flush_windows
