--  RM C.3. The test raises the interrupts.

with Ada.Interrupts.Names; use Ada.Interrupts, Ada.Interrupts.Names;
with Suite;                use Suite;

package body Handlers is

   protected type Device (Line : Interrupt_ID; Level : Integer) is
      pragma Interrupt_Priority (Level);
      entry Await;
      procedure Hold;
   private
      procedure Handle with Attach_Handler => Line;
      Pending : Boolean := False;
   end Device;

   protected body Device is
      entry Await when Pending is
      begin
         Pending := False;
         Note ("entry");
      end Await;

      procedure Hold is
      begin
         Work_Until (3);
         Note ("leaves");
      end Hold;

      procedure Handle is
         function Name return String is ("interrupt" & Line'Image);
      begin
         Note (Name);
         if Is_Chosen ("nested handlers") and Line = External_Interrupt_0 then
            Work_Until (4);
            Note ("its end");
         end if;
         Pending := True;
      end Handle;
   end Device;

   Slow : Device (External_Interrupt_0, External_Interrupt_1_Priority);
   Fast : Device (External_Interrupt_2, External_Interrupt_2_Priority);

   protected Pair with Interrupt_Priority => 255 is
      procedure First with Attach_Handler => External_Interrupt_1;
      procedure Second with Attach_Handler => External_Interrupt_4;
   end Pair;

   protected body Pair is
      procedure First is
      begin
         Note ("first of pair");
      end First;

      procedure Second is
      begin
         Note ("second of pair");
      end Second;
   end Pair;

   procedure Work is
   begin
      Work_Until (3);
      Note ("worked");
   end Work;

   procedure Hold is
   begin
      Slow.Hold;
      Note ("left");
   end Hold;

   procedure Serve is
   begin
      loop
         Slow.Await;
         Note ("sporadic");
      end loop;
   end Serve;

   package Interrupted is new Actor ("interrupt", 240, 0, Work);
   package Holder is new Actor ("masked by ceiling", 10, 0, Hold);
   package Masker is new Actor ("masked by task", 242, 0, Work);

   package Sporadic is new Actor ("sporadic", 20, 0, Serve);
   package Background is new Actor ("sporadic", 10, 0, Work);

end Handlers;
