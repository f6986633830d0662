with Ada.Real_Time; use Ada.Real_Time;

package body Timing is
   task body Ticker is
      Release : Time := Clock;
   begin
      loop
         Release := Release + Seconds (1);
         delay until Release;
         Ada.Synchronous_Task_Control.Set_True (Tick);
      end loop;
   end Ticker;
end Timing;
