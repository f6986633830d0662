--  An exception that its own subprogram does not handle is not propagated: it
--  goes to the last-chance handler. So there are no occurrences to look at.

private with System.Standard_Library;

package Ada.Exceptions with Preelaborate is

   type Exception_Id is private with Preelaborable_Initialization;
   Null_Id : constant Exception_Id;

   function Exception_Name (Id : Exception_Id) return String;

   type Exception_Occurrence is limited private
     with Preelaborable_Initialization;
   Null_Occurrence : constant Exception_Occurrence;

   procedure Raise_Exception (E : Exception_Id; Message : String := "")
     with No_Return;

private

   type Exception_Id is new System.Standard_Library.Exception_Data_Ptr;
   Null_Id : constant Exception_Id := null;

   type Exception_Occurrence is null record;
   Null_Occurrence : constant Exception_Occurrence := (null record);

end Ada.Exceptions;
