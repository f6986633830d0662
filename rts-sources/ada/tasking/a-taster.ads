--  What Ravenscar keeps of RM C.7.3. The fall-back handler is called when a
--  task reaches the end of its body, just before that raises Program_Error.

with Ada.Exceptions;
with Ada.Task_Identification;

package Ada.Task_Termination with Preelaborate is

   type Cause_Of_Termination is (Normal, Abnormal, Unhandled_Exception);

   type Termination_Handler is access protected procedure
     (Cause : Cause_Of_Termination;
      T     : Ada.Task_Identification.Task_Id;
      X     : Ada.Exceptions.Exception_Occurrence);

   procedure Set_Dependents_Fallback_Handler (Handler : Termination_Handler);
   function Current_Task_Fallback_Handler return Termination_Handler;

end Ada.Task_Termination;
