--  RM C.7.1. Tasks declared in C or assembly have identities too.

private with System;

package Ada.Task_Identification with
  Preelaborate,
  Abstract_State => (Tasking_State with Synchronous),
  Initializes    => Tasking_State
is

   type Task_Id is private with Preelaborable_Initialization;
   Null_Task_Id : constant Task_Id;

   --  The name that `erc32 map` shows; "main" for the environment task.
   function Image (T : Task_Id) return String;

   --  In a handler, this is the task that was interrupted.
   function Current_Task return Task_Id with Volatile_Function;
   function Environment_Task return Task_Id;

   --  Ravenscar tasks do not end, and cannot be aborted.
   function Is_Terminated (T : Task_Id) return Boolean;
   function Is_Callable (T : Task_Id) return Boolean;

private

   --  It points at the kernel's descriptor.
   type Task_Id is access all System.Address with Storage_Size => 0;
   pragma No_Strict_Aliasing (Task_Id);

   Null_Task_Id : constant Task_Id := null;

   pragma Import (C, Current_Task, "rts_current_task");

end Ada.Task_Identification;
