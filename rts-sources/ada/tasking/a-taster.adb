package body Ada.Task_Termination is
   use Ada.Task_Identification;

   Fallback : Termination_Handler;

   --  Only the environment task has dependents.
   procedure Set_Dependents_Fallback_Handler (Handler : Termination_Handler) is
   begin
      if Current_Task = Environment_Task then
         Fallback := Handler;
      end if;
   end Set_Dependents_Fallback_Handler;

   function Current_Task_Fallback_Handler return Termination_Handler is
     (if Current_Task = Environment_Task then Fallback else null);

   --  Replaces the empty one in defaults.s.
   procedure Task_Ends
     with Export, Convention => C, External_Name => "rts_ada_task_ends";

   procedure Task_Ends is
   begin
      if Fallback /= null then
         Fallback (Normal, Current_Task, Ada.Exceptions.Null_Occurrence);
      end if;
   end Task_Ends;

end Ada.Task_Termination;
