/* The script of the zfp and ravenscar profiles. */

INCLUDE sections.ld

SECTIONS
{
  .stacks (NOLOAD) : ALIGN(8)
  {
    *(.rts.stack.*)
    __rts_last_stack = .;
    KEEP(*(.rts.last.stack))
  } > RAM

  /DISCARD/ : { *(.rts.guard.* .rts.last.guard) }
}

INCLUDE free-ram.ld
