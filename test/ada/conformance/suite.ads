--  One image holds every scenario. The test picks one before it runs, and the
--  tasks of all the others sleep.

with Ada.Real_Time; use Ada.Real_Time;
with System;

package Suite is

   Chosen : String (1 .. 40) := (others => ' ')
     with Export, Volatile, External_Name => "scenario";

   function Is_Chosen (Scenario : String) return Boolean;

   --  Times are in milliseconds from a start at which all tasks are settled.
   function At_Time (MS : Integer) return Time is
     (Time_Of (0, Milliseconds (100 + MS)));

   procedure Sleep_Until (MS : Integer);
   procedure Work_Until (MS : Integer);
   procedure Sleep_For_Ever;

   procedure Note (Event : String);

   --  A task that runs Script at Start, if its scenario is the chosen one.
   generic
      Scenario : String;
      Level    : System.Any_Priority;
      Start    : Integer;
      with procedure Script;
   package Actor is
      task Runner with Interrupt_Priority => Level, Storage_Size => 2048;
   end Actor;

   --  One that only says that it ran.
   generic
      Scenario : String;
      Level    : System.Any_Priority;
      Start    : Integer;
      Event    : String;
   package Witness is
      procedure Script;
      package Own is new Actor (Scenario, Level, Start, Script);
   end Witness;

end Suite;
