package Ada.Assertions with Preelaborate is

   Assertion_Error : exception;

   procedure Assert (Check : Boolean; Message : String := "");

end Ada.Assertions;
