--  RM 9.2, 9.3, C.7 and D.7.

with Ada.Exceptions;
with Ada.Task_Identification; use Ada.Task_Identification;
with Ada.Task_Termination;    use Ada.Task_Termination;
with Suite;                   use Suite;

package body Lifetimes is

   function Noted (Event : String) return Boolean is
   begin
      if Is_Chosen ("activation") then
         Note (Event);
      end if;
      return True;
   end Noted;

   task type Starter (Level : Integer; Name : Character) with Priority => Level;

   task body Starter is
      Activated : constant Boolean := Noted (Name & " activates");
   begin
      if Activated and then Noted (Name & " runs") then
         Sleep_For_Ever;
      end if;
   end Starter;

   A : Starter (10, 'a');
   B : Starter (10, 'b');
   C : Starter (60, 'c');
   D : Starter (70, 'd');

   --  It blocks while it is being activated.
   task Slow with Priority => 80;

   task body Slow is
      function Dawdle return Boolean is
      begin
         if Is_Chosen ("activation") then
            Sleep_Until (0);
         end if;
         return Noted ("slow activates");
      end Dawdle;

      Activated : constant Boolean := Dawdle;
   begin
      Sleep_For_Ever;
   end Slow;

   task Mortal with Priority => 10, Storage_Size => 3000;

   task body Mortal is
   begin
      if not (Is_Chosen ("task ends") or Is_Chosen ("fallback")) then
         Sleep_For_Ever;
      end if;
      Sleep_Until (0);
   end Mortal;

   protected Undertaker is
      procedure Bury
        (Cause : Cause_Of_Termination;
         T     : Task_Id;
         X     : Ada.Exceptions.Exception_Occurrence);
   end Undertaker;

   protected body Undertaker is
      procedure Bury
        (Cause : Cause_Of_Termination;
         T     : Task_Id;
         X     : Ada.Exceptions.Exception_Occurrence) is
      begin
         Note (Cause'Image & ' ' & Image (T));
      end Bury;
   end Undertaker;

   procedure Identify is
   begin
      Note (Image (Current_Task) & ' ' & Image (Mortal'Identity) & ' '
            & Image (Environment_Task) & " [" & Image (Null_Task_Id) & ']');
      Note (Boolean'Image (A'Identity = B'Identity) & ' '
            & Is_Callable (A'Identity)'Image & ' ' & A'Terminated'Image
            & Mortal'Storage_Size'Image);
   end Identify;

   package Identifier is new Actor ("identity", 10, 0, Identify);

   procedure Fail is
      Zero : Integer := 0 with Volatile;
   begin
      Note (Integer'Image (1 / Zero));
   end Fail;

   package Failer is new Actor ("check in task", 10, 0, Fail);

   --  Each fills a part of its own secondary stack, and is preempted there.
   function Repeated (C : Character; Till : Integer) return String is
      function Run return String is (1 .. 4 => C);
      Kept : String renames Run;
   begin
      Work_Until (Till);
      return Kept & Run;
   end Repeated;

   procedure Repeat_X is
   begin
      Note (Repeated ('x', 3));
   end Repeat_X;

   procedure Repeat_Y is
   begin
      Note (Repeated ('y', 2));
   end Repeat_Y;

   package X is new Actor ("secondary stacks", 10, 0, Repeat_X);
   package Y is new Actor ("secondary stacks", 11, 1, Repeat_Y);

   task Spender with Priority => 10, Secondary_Stack_Size => 2048;

   task body Spender is
      function Blanks (Length : Natural) return String is (1 .. Length => ' ');
   begin
      if Is_Chosen ("own secondary stack") then
         for Round in 1 .. 3 loop
            Note (Blanks (2000)'Length'Image);
         end loop;
         Note (Blanks (2100)'Length'Image);
      end if;
      Sleep_For_Ever;
   end Spender;

begin
   if Noted ("package goes on") and Is_Chosen ("fallback") then
      Set_Dependents_Fallback_Handler (Undertaker.Bury'Access);
   end if;
end Lifetimes;
