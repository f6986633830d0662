generic
   type Object (<>) is limited private;
package System.Address_To_Access_Conversions with Preelaborate is

   type Object_Pointer is access all Object with Size => Standard'Address_Size;
   pragma No_Strict_Aliasing (Object_Pointer);

   function To_Pointer (Value : Address) return Object_Pointer
     with Import, Convention => Intrinsic;
   function To_Address (Value : Object_Pointer) return Address
     with Import, Convention => Intrinsic;

end System.Address_To_Access_Conversions;
