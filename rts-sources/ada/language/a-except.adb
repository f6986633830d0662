with System;

package body Ada.Exceptions is

   function Exception_Name (Id : Exception_Id) return String is
   begin
      if Id = Null_Id then
         raise Constraint_Error;
      end if;
      declare
         Name : String (1 .. Id.Name_Length - 1)
           with Import, Address => Id.Full_Name;
      begin
         return Name;
      end;
   end Exception_Name;

   procedure Raise_Exception (E : Exception_Id; Message : String := "") is
      procedure Raise_In_Kernel (Name, Message : System.Address)
        with Import, Convention => C, External_Name => "rts_raise", No_Return;

      --  The kernel wants a NUL at the end. Any task may raise, so the copy
      --  counts in every stack bound, and is kept short.
      Copy   : String (1 .. 120);
      Length : constant Natural := Natural'Min (Message'Length, Copy'Last - 1);
   begin
      if E = Null_Id then
         raise Constraint_Error;
      end if;
      for J in 1 .. Length loop
         Copy (J) := Message (Message'First + J - 1);
      end loop;
      Copy (Length + 1) := ASCII.NUL;
      Raise_In_Kernel (E.Full_Name, Copy'Address);
   end Raise_Exception;

end Ada.Exceptions;
