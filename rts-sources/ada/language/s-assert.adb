with Ada.Exceptions;

package body System.Assertions is

   procedure Raise_Assert_Failure (Msg : String) is
   begin
      Ada.Exceptions.Raise_Exception (Assert_Failure'Identity, Msg);
   end Raise_Assert_Failure;

end System.Assertions;
