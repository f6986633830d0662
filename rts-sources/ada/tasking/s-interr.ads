--  What pragma Attach_Handler turns into.

package System.Interrupts with Preelaborate is

   Default_Interrupt_Priority : constant Interrupt_Priority :=
     Interrupt_Priority'Last;

   type System_Interrupt_Id is range 1 .. 15;

   type Parameterless_Handler is access protected procedure;

   type Handler_Item is record
      Interrupt : System_Interrupt_Id;
      Handler   : Parameterless_Handler;
   end record;

   type Handler_Array is array (Integer range <>) of Handler_Item;

   --  The linker checks the ceiling, which is Prio.
   procedure Install_Restricted_Handlers
     (Prio : Interrupt_Priority; Handlers : Handler_Array);

   --  Under the sequential policy, handlers wait for the binder to call this.
   procedure Install_Restricted_Handlers_Sequential
     with Export, Convention => C,
          External_Name => "__gnat_attach_all_handlers";

end System.Interrupts;
