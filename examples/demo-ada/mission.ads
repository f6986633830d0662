--  The mission's time and its log.

with Ada.Real_Time; use Ada.Real_Time;

package Mission is

   --  Periodic tasks count their releases from here, so they do not drift.
   Epoch : constant Time := Clock;

   --  Value / 100, with two decimals
   function Hundredths (Value : Integer) return String;

   function Image (Value : Integer) return String;

   protected Console with Priority => 20 is
      procedure Log (Event : String);
   end Console;

end Mission;
