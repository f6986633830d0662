--  External events. The handler does the least it can, and a task the rest.

with Ada.Interrupts.Names; use Ada.Interrupts.Names;
with Ada.Real_Time;        use Ada.Real_Time;

package Events is

   --  Stands in for the outside world: UART B interrupts when it has sent.
   procedure Provoke;

   protected Log with Priority => 11 is
      procedure Add;
      function Count return Natural;
   private
      Total : Natural := 0;
   end Log;

private

   protected Queue with Interrupt_Priority => UART_B_Ready_Priority is
      entry Wait (Arrival : out Time);
   private
      procedure Signal with Attach_Handler => UART_B_Ready;
      Latest  : Time;
      Pending : Boolean := False;
   end Queue;

   task Recorder with Priority => 11;

end Events;
