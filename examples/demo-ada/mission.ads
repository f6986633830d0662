--  The mission's time and its log.

with Ada.Real_Time; use Ada.Real_Time;

package Mission is

   --  Periodic tasks count their releases from here, so they do not drift.
   Epoch : constant Time := Clock;

   --  Each procedure prints a whole line, which starts with the time.
   protected Console with Priority => 20 is
      procedure Report_Angle (Degrees : Float);
      procedure Report_Manoeuvre (Beacons : Natural; Target : Integer);
      procedure Report_End;
   end Console;

end Mission;
