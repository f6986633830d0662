--  RM D.8 and D.9.

with Ada.Real_Time; use Ada.Real_Time;
with Suite;         use Suite;

package body Delays is

   procedure Measure is
      Due      : Time;
      Lateness : Time_Span;
   begin
      for Span in 0 .. 300 loop
         Due := Clock + 7 * Span * Tick;
         delay until Due;
         Lateness := Clock - Due;
         if Lateness < Time_Span_Zero or Lateness > Microseconds (60) then
            Note ("off by" & Integer'Image (Lateness / Tick));
         end if;
      end loop;
      Note ("on time");
   end Measure;

   package Measurer is new Actor ("never early", 10, 0, Measure);

   package Later is new Witness ("wake order", 30, 3, "3 ms");
   package Soonest is new Witness ("wake order", 10, 1, "1 ms");
   package Sooner is new Witness ("wake order", 20, 2, "2 ms");

   procedure Go_Back is
   begin
      delay until Time_First;
      delay until Time_Of (-1, Time_Span_Zero);
      delay until At_Time (-1);
      Note (if Clock < At_Time (1) then "at once" else "late");
   end Go_Back;

   package Traveller is new Actor ("past", 10, 0, Go_Back);

   procedure Sleep_A_Day is
      Whole : Seconds_Count;
      Rest  : Time_Span;
   begin
      delay until At_Time (0) + Minutes (24 * 60);
      Split (Clock, Whole, Rest);
      Note (Whole'Image & Integer'Image (Rest / Milliseconds (1)));
   end Sleep_A_Day;

   package Sleeper is new Actor ("long", 10, 0, Sleep_A_Day);

   procedure Cycle is
   begin
      for Period in 1 .. 100 loop
         Sleep_Until (Period * 3);
         Work_Until (Period * 3 + Period mod 3);
      end loop;
      Note (Integer'Image ((Clock - At_Time (0)) / Milliseconds (1)));
   end Cycle;

   package Cycler is new Actor ("no drift", 10, 0, Cycle);

   --  The low word of the clock wraps at 2 ** 32 cycles.
   procedure Watch_Wrap is
      Wrap : constant Time := Time_Of (0, Tick * 2 ** 16 * 2 ** 16);
      Last : Time;
      Now  : Time;
   begin
      delay until Wrap - Microseconds (100);
      Last := Clock;
      while Last < Wrap + Microseconds (100) loop
         Now := Clock;
         if Now <= Last or Now > Last + Microseconds (50) then
            Note ("jumped");
         end if;
         Last := Now;
      end loop;
      Note ("steady");
   end Watch_Wrap;

   package Watcher is new Actor ("monotonic", 10, 0, Watch_Wrap);

end Delays;
