package body System.Tasking.Protected_Objects is

   procedure Initialize_Protection
     (Object : Protection_Access; Ceiling_Priority : Integer) is
   begin
      Kernel.Init_Protected
        (Object.Descriptor'Address, Ceiling (Ceiling_Priority),
         Barrier => Null_Address, Entry_Code => Null_Address);
   end Initialize_Protection;

end System.Tasking.Protected_Objects;
