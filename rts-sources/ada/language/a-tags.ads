--  Tagged types. The compiler builds dispatch tables as constant data, and
--  takes their layout from the private part, by name.

with System.Storage_Elements;

package Ada.Tags with Preelaborate is

   type Tag is private with Preelaborable_Initialization;
   No_Tag : constant Tag;

   function Expanded_Name (T : Tag) return String;
   function External_Tag (T : Tag) return String;
   function Parent_Tag (T : Tag) return Tag;

   Tag_Error : exception;

private

   type Prim_Ptr is access procedure;
   type Address_Array is array (Positive range <>) of Prim_Ptr;

   --  A tag points at the first primitive operation in a table.
   subtype Dispatch_Table is Address_Array (1 .. 1);
   type Tag is access all Dispatch_Table;
   pragma No_Strict_Aliasing (Tag);
   No_Tag : constant Tag := null;

   type Tag_Ptr is access all Tag;
   pragma No_Strict_Aliasing (Tag_Ptr);

   subtype Cstring is String (Positive);
   type Cstring_Ptr is access all Cstring;
   pragma No_Strict_Aliasing (Cstring_Ptr);

   type Tag_Table is array (Natural range <>) of Tag;

   type Type_Specific_Data (Idepth : Natural) is record
      Access_Level       : Natural;
      Alignment          : Natural;
      Expanded_Name      : Cstring_Ptr;
      External_Tag       : Cstring_Ptr;
      Transportable      : Boolean;
      Needs_Finalization : Boolean;
      Tags_Table         : Tag_Table (0 .. Idepth);  --  itself, then ancestors
   end record;

   type Type_Specific_Data_Ptr is access all Type_Specific_Data;
   pragma No_Strict_Aliasing (Type_Specific_Data_Ptr);

   type Dispatch_Table_Wrapper (Num_Prims : Natural) is record
      Predef_Prims  : System.Address;
      Offset_To_Top : System.Storage_Elements.Storage_Offset;
      TSD           : System.Address;
      Prims_Ptr     : aliased Address_Array (1 .. Num_Prims);
   end record;

   type No_Dispatch_Table_Wrapper is record
      NDT_TSD       : System.Address;
      NDT_Prims_Ptr : Natural;
   end record;

   --  How far the wrapper's fields lie below a tag
   DT_Typeinfo_Ptr_Size   : constant System.Storage_Elements.Storage_Count := 4;
   DT_Predef_Prims_Offset : constant System.Storage_Elements.Storage_Count := 12;

   Max_Predef_Prims : constant Positive := 10;

   subtype Predef_Prims_Table is Address_Array (1 .. Max_Predef_Prims);
   type Predef_Prims_Table_Ptr is access Predef_Prims_Table;
   pragma No_Strict_Aliasing (Predef_Prims_Table_Ptr);

   type Addr_Ptr is access System.Address;
   pragma No_Strict_Aliasing (Addr_Ptr);

   --  Whether an object with the first tag is in the class of the second.
   function CW_Membership (Obj_Tag : Tag; Typ_Tag : Tag) return Boolean;

end Ada.Tags;
