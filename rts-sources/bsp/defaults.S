! What a program gets for the routines that it may supply and does not.

#include "rts/machine.inc"

! Does nothing.
!   Traps     enabled
!   Cycles    3
	routine	elaborate, weak
	retl
	 nop
	end	elaborate

! Any trap that the run time has no use for: puts the processor in error mode, where the registers
! still show the first trap.
!   In        %l0 to %l2 the PSR, PC and nPC; TBR has the trap's type
!   Traps     disabled, in the trap window, which may be the invalid one
!   Out       does not return
	routine	unexpected_trap, weak
	unimp	0
	end	unexpected_trap
