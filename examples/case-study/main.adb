--  A workload in the manner of the case study in the Ravenscar guide
--  (ISO/IEC TR 24718): periodic, sporadic and interrupt-driven tasks.
--
--      erc32 run examples/case-study/main.adb
--
--  task        priority  released by                       deadline
--  Recorder    11        the UART's interrupt, by an entry     10 ms
--  Sampler      7        the clock, every 100 ms               50 ms
--  Analyser     5        Sampler, through a bounded buffer     80 ms
--  Auditor      3        Sampler, by a suspension object      100 ms
--
--  The main subprogram waits below them all, and then reports how they did.

with Ada.Real_Time; use Ada.Real_Time;
with ERC32;
with Events;
with Producers;
with Timing;

procedure Main with Priority => 0 is
begin
   delay until Timing.Start + Seconds (3) - Milliseconds (1);
   Timing.Report;
   ERC32.Halt (if Timing.All_Deadlines_Met then 0 else 1);
end Main;
