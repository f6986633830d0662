--  The link to the ground.

with Ada.Interrupts.Names; use Ada.Interrupts.Names;

package Ground is

   protected Link with Interrupt_Priority => UART_B_Ready_Priority is
      --  Its body runs in the handler, on behalf of the waiting task.
      entry Await_Request (Count : out Natural);
   private
      --  Counts the beacons sent, and asks for a manoeuvre at every fourth.
      procedure On_UART_B with Attach_Handler => UART_B_Ready;

      Beacons       : Natural := 0;
      Manoeuvre_Due : Boolean := False;
   end Link;

   --  Sporadic: sets the next target when the link asks.
   task Manoeuvre with Priority => 20;

   --  Every 250 ms: reports the angle and sends a beacon. Ends the mission.
   task Telemetry with Priority => 10;

end Ground;
