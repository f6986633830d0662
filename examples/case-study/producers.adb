with Ada.Real_Time;                use Ada.Real_Time;
with Ada.Synchronous_Task_Control; use Ada.Synchronous_Task_Control;
with Ada.Text_IO;                  use Ada.Text_IO;
with Events;
with Requests;
with Timing;

package body Producers is

   Period    : constant Time_Span := Milliseconds (100);
   Audit_Due : Suspension_Object;

   task body Sampler is
      Release  : Time := Timing.Start;
      Cycle    : Natural := 0;
      Accepted : Boolean;
   begin
      loop
         delay until Release;
         Cycle := Cycle + 1;
         if Cycle mod 4 = 0 then
            Events.Provoke;
         end if;
         Timing.Work (30);

         if Cycle mod 3 = 0 then
            Requests.Buffer.Deposit ((20 + Cycle mod 7, Clock), Accepted);
            if not Accepted then
               Put_Line ("a request was lost");
            end if;
         end if;
         if Cycle mod 6 = 0 then
            Set_True (Audit_Due);
         end if;

         Timing.Completed (Timing.Sampler, Release);
         Release := Release + Period;
      end loop;
   end Sampler;

   task body Analyser is
      Next : Requests.Request;
   begin
      loop
         Requests.Buffer.Extract (Next);
         Timing.Work (Next.Units);
         Timing.Completed (Timing.Analyser, Next.Released);
      end loop;
   end Analyser;

   task body Auditor is
      Cycle : Time;  --  the start of the one that asked for the audit
   begin
      loop
         Suspend_Until_True (Audit_Due);
         Cycle := Timing.Start + (Clock - Timing.Start) / Period * Period;
         Timing.Work (10);
         Put_Line ("audit at" & Integer'Image ((Cycle - Timing.Start) / Milliseconds (1))
                   & " ms: events so far" & Events.Log.Count'Image);
         Timing.Completed (Timing.Auditor, Cycle);
      end loop;
   end Auditor;

end Producers;
