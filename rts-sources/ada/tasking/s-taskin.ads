--  The parts of a task object that belong to the run time.

with System.Kernel;
with System.Parameters;

package System.Tasking with Preelaborate is

   Unspecified_Priority : constant Integer := -1;
   Unspecified_CPU      : constant := -1;

   type Task_Procedure_Access is access procedure (Arg : Address);
   type Access_Boolean is access all Boolean;

   type Task_Entry_Index is range 0 .. 0;  --  Ravenscar tasks have no entries

   type Ada_Task_Control_Block (Entry_Num : Task_Entry_Index) is
     limited private;

   type Task_Id is access all Ada_Task_Control_Block;
   pragma No_Strict_Aliasing (Task_Id);

   --  Tasks that are created and not yet activated, in order of creation
   type Activation_Chain is limited private;
   type Activation_Chain_Access is access all Activation_Chain;

   function Storage_Size (T : Task_Id) return Parameters.Size_Type;

private

   --  Task objects are at library level, so this starts as zeros.
   type Ada_Task_Control_Block (Entry_Num : Task_Entry_Index) is limited record
      Descriptor : Kernel.Task_Descriptor;
      Next       : Address;  --  in its activation chain
      Priority   : Integer;
      Stack_Size : Parameters.Size_Type;
   end record;

   --  A Task_Id is then also the kernel's name for the task.
   for Ada_Task_Control_Block use record
      Descriptor at 0 range 0 .. Kernel.Task_Descriptor'Length * 32 - 1;
   end record;

   type Activation_Chain is limited record
      First, Last : Task_Id;
   end record;

   function Storage_Size (T : Task_Id) return Parameters.Size_Type is
     (T.Stack_Size);

   --  The binder sets this if the main subprogram has a priority.
   Main_Priority : Integer := Default_Priority
     with Export, Convention => C, External_Name => "__gl_main_priority";

end System.Tasking;
