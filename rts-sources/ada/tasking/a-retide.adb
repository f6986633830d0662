with System.Kernel;

package body Ada.Real_Time.Delays is

   procedure Delay_Until (T : Time) is
   begin
      --  The kernel's time is unsigned.
      System.Kernel.Delay_Until (Long_Long_Integer (Time'Max (T, 0)));
   end Delay_Until;

end Ada.Real_Time.Delays;
