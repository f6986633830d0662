/* An image that runs from RAM: the trap table, code, data, and then the stacks, which the script
   that includes this one places. The board comes from --defsym. */

OUTPUT_ARCH(sparc)
ENTRY(rts_trap_table)
EXTERN(rts_layout)

PROVIDE(__clock_hz = 20000000);

MEMORY
{
  RAM (rwx) : ORIGIN = 0x02000000, LENGTH = DEFINED(__ram_size) ? __ram_size : 4M
}

SECTIONS
{
  .trap_table : { KEEP(*(.rts.trap_table)) } > RAM

  .text : { *(.text .text.*) } > RAM

  .rodata : ALIGN(8)
  {
    __rts_tasks_start = .;
    KEEP(*(.rts.tasks))
    __rts_tasks_end = .;
    __rts_interrupts_start = .;
    KEEP(*(.rts.interrupts))
    __rts_interrupts_end = .;
    __rts_constructors_start = .;
    KEEP(*(.preinit_array .init_array .init_array.* .ctors .ctors.*))
    __rts_constructors_end = .;
    *(.rodata .rodata.* .rodata1)
  } > RAM

  .data : { *(.data.rts_kernel) *(.data .data.* .data1) } > RAM

  .bss (NOLOAD) : ALIGN(8)
  {
    __bss_start = .;
    *(.bss .bss.* COMMON)
    . = MAX(ALIGN(8), __bss_start + 8);
    __bss_end = .;
  } > RAM

  /DISCARD/ : { *(.eh_frame .note.GNU-stack) }
}

ASSERT(__rts_constructors_start == __rts_constructors_end,
       "the run time does not call constructors: call them from elaborate()")
