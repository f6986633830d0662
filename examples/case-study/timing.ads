--  The tasks' common start, their synthetic work, and their response times.

with Ada.Real_Time; use Ada.Real_Time;

package Timing is

   type Activity is (Recorder, Sampler, Analyser, Auditor);

   Deadline : constant array (Activity) of Time_Span :=
     (Recorder => Milliseconds (10),
      Sampler  => Milliseconds (50),
      Analyser => Milliseconds (80),
      Auditor  => Milliseconds (100));

   --  Late enough for every task to have been activated.
   Start : constant Time := Clock + Milliseconds (10);

   --  Floating-point work. A unit takes about a millisecond at 20 MHz.
   procedure Work (Units : Positive);

   --  A task calls this at the end of each job.
   procedure Completed (Job : Activity; Released : Time);

   procedure Report;
   function All_Deadlines_Met return Boolean;

end Timing;
