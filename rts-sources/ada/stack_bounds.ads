--  Facts for the stack analysis that it cannot read from the code. It trusts
--  them. Each is a template for System.Machine_Code.Asm that emits a record,
--  as in stack-bounds.inc, and no instruction:
--
--     Asm (Stack_Bounds.Calls, Volatile => True,
--          Inputs => System.Address'Asm_Input ("i", On_Event'Code_Address));

package Stack_Bounds with Pure is

   --  Input: a subprogram's Code_Address. The next indirect or dispatching call can
   --  go there. Repeat it for each target.
   Calls : constant String :=
     ".Lstack%=: .pushsection .erc32.stack_bounds,"""",@progbits; .balign 4; "
     & ".word 0x10001, .Lstack%=, %0; .popsection";

   --  Input: a number of bytes. One of this subprogram's objects of dynamic
   --  size takes at most that.
   Variable : constant String :=
     ".Lstack%=: .pushsection .erc32.stack_bounds,"""",@progbits; .balign 4; "
     & ".word 0x10002, .Lstack%=, %0; .popsection";

   --  Inputs: a subprogram's Code_Address, and the most calls of it that are on one
   --  stack at a time.
   Recursion : constant String :=
     ".pushsection .erc32.stack_bounds,"""",@progbits; .balign 4; "
     & ".word 0x10003, %0, %1; .popsection";

   --  Inputs: a subprogram's Code_Address, and the most bytes that it and all that
   --  it calls use. Its code is not read.
   Bound : constant String :=
     ".pushsection .erc32.stack_bounds,"""",@progbits; .balign 4; "
     & ".word 0x10004, %0, %1; .popsection";

end Stack_Bounds;
