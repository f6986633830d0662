package body System.Machine_Reset is

   procedure Stop is
      procedure Halt (Status : Integer)
        with Import, Convention => C, External_Name => "rts_exit", No_Return;
   begin
      Halt (0);
   end Stop;

end System.Machine_Reset;
