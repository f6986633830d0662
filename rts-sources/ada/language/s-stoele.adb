with Ada.Unchecked_Conversion;

package body System.Storage_Elements is
   pragma Suppress (All_Checks);

   function Signed is
     new Ada.Unchecked_Conversion (Integer_Address, Storage_Offset);

   function To_Address (Value : Integer_Address) return Address is
     (Address (Value));

   function To_Integer (Value : Address) return Integer_Address is
     (Integer_Address (Value));

   function "+" (Left : Address; Right : Storage_Offset) return Address is
     (To_Address (To_Integer (Left) + Integer_Address'Mod (Right)));

   function "+" (Left : Storage_Offset; Right : Address) return Address is
     (Right + Left);

   function "-" (Left : Address; Right : Storage_Offset) return Address is
     (To_Address (To_Integer (Left) - Integer_Address'Mod (Right)));

   function "-" (Left, Right : Address) return Storage_Offset is
     (Signed (To_Integer (Left) - To_Integer (Right)));

   function "mod"
     (Left : Address; Right : Storage_Offset) return Storage_Offset is
     (if Right > 0 then Signed (To_Integer (Left) mod Integer_Address (Right))
      else raise Constraint_Error);

end System.Storage_Elements;
