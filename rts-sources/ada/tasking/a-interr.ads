--  Ravenscar forbids the subprograms of this package (No_Dynamic_Attachment).

package Ada.Interrupts with Preelaborate is

   --  The interrupt's level
   type Interrupt_ID is range 1 .. 15;

   type Parameterless_Handler is access protected procedure;

end Ada.Interrupts;
