--  What the compiler makes of an exception's declaration.

package System.Standard_Library with Preelaborate is

   type Exception_Data;
   type Exception_Data_Ptr is access all Exception_Data;

   type Raise_Action is access procedure;

   --  exceptions.s has the same layout.
   type Exception_Data is record
      Not_Handled_By_Others : Boolean;
      Lang                  : Character;
      Name_Length           : Natural;  --  with its NUL
      Full_Name             : Address;
      HTable_Ptr            : Exception_Data_Ptr;
      Foreign_Data          : Address;
      Raise_Hook            : Raise_Action;
   end record;

end System.Standard_Library;
