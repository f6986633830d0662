with System.Kernel;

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

   --  For `raise E with "text"`, the compiler passes Null_Id instead of E.
   Unnamed : constant String := "an exception" & ASCII.NUL;

   procedure Raise_Exception (E : Exception_Id; Message : String := "") is
      --  The kernel wants a NUL at the end. Any task may raise, so the copy
      --  counts in every stack bound, and is kept short.
      Copy   : String (1 .. 120);
      Length : constant Natural := Natural'Min (Message'Length, Copy'Last - 1);
   begin
      for J in 1 .. Length loop
         Copy (J) := Message (Message'First + J - 1);
      end loop;
      Copy (Length + 1) := ASCII.NUL;
      System.Kernel.Raise_Exception
        ((if E = Null_Id then Unnamed'Address else E.Full_Name), Copy'Address);
   end Raise_Exception;

end Ada.Exceptions;
