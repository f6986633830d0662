package body System.Tasking.Protected_Objects.Single_Entry is

   procedure Run_Entry
     with Import, Convention => C, External_Name => "rts_ada_run_entry";

   procedure Initialize_Protection_Entry
     (Object           : Protection_Entry_Access;
      Ceiling_Priority : Integer;
      Compiler_Info    : Address;
      Entry_Body       : Entry_Body_Access) is
   begin
      Object.Enclosing := Compiler_Info;
      Object.Barrier := Entry_Body.Barrier.all'Address;
      Object.Action := Entry_Body.Action.all'Address;
      Kernel.Init_Protected
        (Object.Descriptor'Address, Ceiling (Ceiling_Priority),
         Barrier    => Object.Is_Open'Address,
         Entry_Code => Run_Entry'Address);
   end Initialize_Protection_Entry;

end System.Tasking.Protected_Objects.Single_Entry;
