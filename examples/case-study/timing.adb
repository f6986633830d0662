with Ada.Integer_Text_IO; use Ada.Integer_Text_IO;
with Ada.Text_IO;         use Ada.Text_IO;

package body Timing is

   type Summary is record
      Jobs  : Natural := 0;
      Worst : Time_Span := Time_Span_Zero;
   end record;

   type Summaries is array (Activity) of Summary;

   protected Responses with Priority => 11 is
      procedure Add (Job : Activity; Response : Time_Span);
      function Of_Job (Job : Activity) return Summary;
   private
      So_Far : Summaries;
   end Responses;

   protected body Responses is
      procedure Add (Job : Activity; Response : Time_Span) is
         Own : Summary renames So_Far (Job);
      begin
         Own.Jobs := Own.Jobs + 1;
         if Response > Own.Worst then
            Own.Worst := Response;
         end if;
      end Add;

      function Of_Job (Job : Activity) return Summary is (So_Far (Job));
   end Responses;

   procedure Work (Units : Positive) is
      Root : Long_Float := 1.0 with Volatile;
   begin
      for Step in 1 .. Units * 300 loop
         Root := (Root + Long_Float (Step) / Root) * 0.5;
      end loop;
   end Work;

   procedure Completed (Job : Activity; Released : Time) is
   begin
      Responses.Add (Job, Clock - Released);
   end Completed;

   procedure Report is
      package Activity_IO is new Enumeration_IO (Activity);
   begin
      Put_Line ("task      jobs  worst response (us)  deadline (us)");
      for Job in Activity loop
         Activity_IO.Put (Job, Width => 8, Set => Lower_Case);
         Put (Responses.Of_Job (Job).Jobs, Width => 6);
         Put (Responses.Of_Job (Job).Worst / Microseconds (1), Width => 21);
         Put (Deadline (Job) / Microseconds (1), Width => 15);
         New_Line;
      end loop;
      Put_Line (if All_Deadlines_Met then "all deadlines met"
                else "a deadline was missed");
   end Report;

   function All_Deadlines_Met return Boolean is
     (for all Job in Activity => Responses.Of_Job (Job).Worst <= Deadline (Job));

end Timing;
