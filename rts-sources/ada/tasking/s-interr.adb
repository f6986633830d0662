with Ada.Unchecked_Conversion;
with System.Kernel;

package body System.Interrupts is

   --  What a Parameterless_Handler is. Code locks the object itself.
   type Operation is record
      Object, Code : Address;
   end record;

   function To_Operation is
     new Ada.Unchecked_Conversion (Parameterless_Handler, Operation);

   Policy : Character := 'C'
     with Export, Convention => C,
          External_Name => "__gnat_partition_elaboration_policy";

   Waiting : array (System_Interrupt_Id) of Operation;

   --  The build watches calls of this to learn a program's handlers.
   procedure Install (Level : System_Interrupt_Id; Code, Object : Address)
     with No_Inline, Export, External_Name => "rts_ada_install_handler";

   procedure Install (Level : System_Interrupt_Id; Code, Object : Address) is
   begin
      if Policy = 'S' then
         Waiting (Level) := (Object, Code);
      else
         Kernel.Attach_Handler (Integer (Level), Code, Object);
      end if;
   end Install;

   procedure Install_Restricted_Handlers
     (Prio : Interrupt_Priority; Handlers : Handler_Array) is
   begin
      for Item of Handlers loop
         Install (Item.Interrupt, To_Operation (Item.Handler).Code,
                  To_Operation (Item.Handler).Object);
      end loop;
   end Install_Restricted_Handlers;

   procedure Install_Restricted_Handlers_Sequential is
   begin
      for Level in Waiting'Range loop
         if Waiting (Level).Code /= Null_Address then
            Kernel.Attach_Handler
              (Integer (Level), Waiting (Level).Code, Waiting (Level).Object);
         end if;
      end loop;
   end Install_Restricted_Handlers_Sequential;

end System.Interrupts;
