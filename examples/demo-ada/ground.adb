with Ada.Real_Time; use Ada.Real_Time;
with Attitude;
with ERC32;
with Mission;       use Mission;
with System;

package body Ground is

   UART_B : Integer
     with Import, Atomic, Address => System'To_Address (16#01F8_00E4#);

   protected body Link is
      entry Await_Request (Count : out Natural) when Manoeuvre_Due is
      begin
         Manoeuvre_Due := False;
         Count := Beacons;
      end Await_Request;

      procedure On_UART_B is
      begin
         Beacons := Beacons + 1;
         if Beacons mod 4 = 0 then
            Manoeuvre_Due := True;
         end if;
      end On_UART_B;
   end Link;

   task body Manoeuvre is
      Targets : constant array (1 .. 3) of Integer := (-15, 45, 0);
      Beacons : Natural;
   begin
      loop
         for Target of Targets loop
            Link.Await_Request (Beacons);
            Attitude.State.Aim_At (Float (Target));
            Console.Report_Manoeuvre (Beacons, Target);
         end loop;
      end loop;
   end Manoeuvre;

   task body Telemetry is
      Reports : constant := 12;
   begin
      for Report in 1 .. Reports loop
         delay until Epoch + Report * Milliseconds (250);
         Console.Report_Angle (Attitude.State.Reading);
         if Report < Reports then
            UART_B := Character'Pos ('B');  --  it interrupts once this is sent
         end if;
      end loop;
      Console.Report_End;
      ERC32.Halt;
   end Telemetry;

end Ground;
