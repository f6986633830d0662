--  Components of packed arrays whose size is not a power of two. For each
--  such size the compiler wants a package System.Pack_NN, which the build
--  writes as a few lines over this one.

with System.Unsigned_Types;

package System.Packing with Preelaborate is

   --  Component N of the array at Arr. Reversed is true if the array's
   --  Scalar_Storage_Order is Low_Order_First.

   function Get
     (Arr : Address; N : Natural; Bits : Positive; Reversed : Boolean)
      return Unsigned_Types.Long_Long_Unsigned;

   procedure Set
     (Arr   : Address; N : Natural; Bits : Positive; Reversed : Boolean;
      Value : Unsigned_Types.Long_Long_Unsigned);

end System.Packing;
