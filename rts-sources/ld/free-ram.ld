/* Unless it is declared with a size, the environment task's stack is all the RAM that is left. */
__rts_last_stack_size = ORIGIN(RAM) + LENGTH(RAM) - ABSOLUTE(__rts_last_stack);

/* A heap may grow up from here, towards that stack. */
PROVIDE(end = ADDR(.stacks) + SIZEOF(.stacks));
PROVIDE(_end = ADDR(.stacks) + SIZEOF(.stacks));
