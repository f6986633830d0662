package body Ada.Real_Time.Delays is

   procedure Delay_Until (T : Time) is
      procedure Wait (Cycles : Time)
        with Import, Convention => C, External_Name => "rts_delay_until";
   begin
      Wait (Time'Max (T, 0));  --  the kernel's time is unsigned
   end Delay_Until;

end Ada.Real_Time.Delays;
