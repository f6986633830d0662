with Ada.Exceptions;

package body Ada.Assertions is

   procedure Assert (Check : Boolean; Message : String := "") is
   begin
      if not Check then
         Exceptions.Raise_Exception (Assertion_Error'Identity, Message);
      end if;
   end Assert;

end Ada.Assertions;
