package System.Storage_Elements with Pure, No_Elaboration_Code_All is

   type Storage_Offset is range -2 ** 31 .. 2 ** 31 - 1;
   subtype Storage_Count is Storage_Offset range 0 .. Storage_Offset'Last;

   type Storage_Element is mod 2 ** Storage_Unit
     with Size => Storage_Unit, Universal_Aliasing;
   type Storage_Array is
     array (Storage_Offset range <>) of aliased Storage_Element
     with Component_Size => Storage_Unit;

   type Integer_Address is mod Memory_Size;

   function To_Address (Value : Integer_Address) return Address
     with Inline_Always, Convention => Intrinsic;
   function To_Integer (Value : Address) return Integer_Address
     with Inline_Always, Convention => Intrinsic;

   function "+" (Left : Address; Right : Storage_Offset) return Address
     with Inline_Always, Convention => Intrinsic;
   function "+" (Left : Storage_Offset; Right : Address) return Address
     with Inline_Always, Convention => Intrinsic;
   function "-" (Left : Address; Right : Storage_Offset) return Address
     with Inline_Always, Convention => Intrinsic;
   function "-" (Left, Right : Address) return Storage_Offset
     with Inline_Always, Convention => Intrinsic;
   function "mod"
     (Left : Address; Right : Storage_Offset) return Storage_Offset
     with Inline_Always, Convention => Intrinsic;

end System.Storage_Elements;
