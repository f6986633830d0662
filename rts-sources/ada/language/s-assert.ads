--  What a failed pragma Assert, precondition or postcondition calls.

with Ada.Assertions;

package System.Assertions with Preelaborate is

   Assert_Failure : exception renames Ada.Assertions.Assertion_Error;

   procedure Raise_Assert_Failure (Msg : String) with No_Return;

end System.Assertions;
