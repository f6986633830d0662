with System;
with Timing;

package body Events is

   procedure Provoke is
      UART_B : Integer
        with Import, Atomic, Address => System'To_Address (16#01F8_00E4#);
   begin
      UART_B := Character'Pos ('!');
   end Provoke;

   protected body Log is
      procedure Add is
      begin
         Total := Total + 1;
      end Add;

      function Count return Natural is (Total);
   end Log;

   protected body Queue is
      procedure Signal is
      begin
         Latest := Clock;
         Pending := True;
      end Signal;

      entry Wait (Arrival : out Time) when Pending is
      begin
         Arrival := Latest;
         Pending := False;
      end Wait;
   end Queue;

   task body Recorder is
      Arrival : Time;
   begin
      loop
         Queue.Wait (Arrival);
         Timing.Work (2);
         Log.Add;
         Timing.Completed (Timing.Recorder, Arrival);
      end loop;
   end Recorder;

end Events;
