--  A bounded buffer between a periodic and a sporadic task.

with Ada.Real_Time; use Ada.Real_Time;

package Requests is

   type Request is record
      Units    : Positive := 1;
      Released : Time;
   end record;

   type Slot is mod 4;
   type Slots is array (Slot) of Request;

   protected Buffer with Priority => 9 is
      --  It never blocks, as a periodic task must not.
      procedure Deposit (Item : Request; Accepted : out Boolean);
      entry Extract (Item : out Request);
   private
      Held  : Slots;
      First : Slot := 0;
      Count : Natural := 0;

      --  A Ravenscar barrier is a single Boolean component.
      Not_Empty : Boolean := False;
   end Buffer;

end Requests;
