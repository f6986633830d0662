/* The script of the extended profile: each stack has its guard zone below it. */

INCLUDE sections.ld

SECTIONS
{
  .stacks (NOLOAD) : ALIGN(8)
  {
    KEEP(*(.rts.guard.* .rts.stack.*))
    KEEP(*(.rts.last.guard))
    __rts_last_stack = .;
    KEEP(*(.rts.last.stack))
  } > RAM
}

INCLUDE free-ram.ld
