--  A periodic task releases this one, which reports. `make run` builds and simulates it.

with Ada.Synchronous_Task_Control;
with Ada.Text_IO;
with Timing;

procedure Main is
   procedure Halt (Status : Integer)
     with Import, Convention => C, External_Name => "rts_exit", No_Return;
begin
   for Count in 1 .. 3 loop
      Ada.Synchronous_Task_Control.Suspend_Until_True (Timing.Tick);
      Ada.Text_IO.Put_Line ("tick" & Integer'Image (Count));
   end loop;
   Halt (0);
end Main;
