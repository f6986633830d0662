with Ada.Unchecked_Conversion;
with System.Kernel;

package body System.Secondary_Stack is
   use System.Parameters;
   use System.Storage_Elements;

   procedure Fail (Message : String) with No_Return;

   --  Message ends in a NUL.
   procedure Fail (Message : String) is
      Name : constant Character
        with Import, Convention => C, External_Name => "rts_storage_error";
   begin
      Kernel.Raise_Exception (Name'Address, Message'Address);
   end Fail;

   function Current return SS_Stack_Ptr is
      function To_Stack is
        new Ada.Unchecked_Conversion (Address, SS_Stack_Ptr);

      function Claim return Address
        with Import, Convention => C,
             External_Name => "rts_ada_claim_secondary_stack";

      Context : Kernel.Task_Descriptor
        with Import, Address => Kernel.Current_Context;
      Word : Address renames Context (Kernel.Secondary_Stack_Word);
   begin
      if Word = Null_Address then
         Word := Claim;
         if Word = Null_Address then
            Fail ("no secondary stack is left" & ASCII.NUL);
         end if;
      end if;
      return To_Stack (Word);
   end Current;

   procedure SS_Allocate (Addr : out Address; Storage_Size : Storage_Count) is
      Stack : SS_Stack renames Current.all;
   begin
      if Size_Type (Storage_Size) > Stack.Size - Stack.Used then
         Fail ("the secondary stack is full" & ASCII.NUL);
      end if;
      Addr := Stack.Bytes'Address + Storage_Offset (Stack.Used);
      Stack.Used := Stack.Used + (Size_Type (Storage_Size) + 7) / 8 * 8;
   end SS_Allocate;

   function SS_Mark return Mark_Id is (Mark_Id (Current.Used));

   procedure SS_Release (M : Mark_Id) is
   begin
      Current.Used := Size_Type (M);
   end SS_Release;

end System.Secondary_Stack;
