--  RM D.10. These are the kernel's suspension objects.

private with System.Kernel;

package Ada.Synchronous_Task_Control with Preelaborate is

   type Suspension_Object is limited private
     with Preelaborable_Initialization;

   procedure Set_True (S : in out Suspension_Object);
   procedure Set_False (S : in out Suspension_Object);
   function Current_State (S : Suspension_Object) return Boolean
     with Volatile_Function;
   procedure Suspend_Until_True (S : in out Suspension_Object);

private

   type Suspension_Object is limited record
      Descriptor : System.Kernel.Suspension_Descriptor :=
        (others => System.Null_Address);
   end record;

   pragma Import (C, Set_True, "rts_set_true");
   pragma Import (C, Set_False, "rts_set_false");
   pragma Import (C, Current_State, "rts_current_state");
   pragma Import (C, Suspend_Until_True, "rts_suspend_until_true");

end Ada.Synchronous_Task_Control;
