--  The types in which the compiler holds modular values and packed arrays.

package System.Unsigned_Types with Pure, No_Elaboration_Code_All is

   type Short_Short_Unsigned is mod 2 ** 8;
   pragma Provide_Shift_Operators (Short_Short_Unsigned);

   type Short_Unsigned is mod 2 ** 16;
   pragma Provide_Shift_Operators (Short_Unsigned);

   type Unsigned is mod 2 ** 32;
   pragma Provide_Shift_Operators (Unsigned);

   type Long_Unsigned is mod 2 ** 32;
   pragma Provide_Shift_Operators (Long_Unsigned);

   type Long_Long_Unsigned is mod 2 ** 64;
   pragma Provide_Shift_Operators (Long_Long_Unsigned);

   type Bits_1 is mod 2 ** 1;
   type Bits_2 is mod 2 ** 2;
   type Bits_4 is mod 2 ** 4;

   type Packed_Byte is mod 2 ** 8 with Size => 8, Universal_Aliasing;

   --  The digit is the alignment.

   type Packed_Bytes1 is array (Natural range <>) of aliased Packed_Byte
     with Alignment => 1, Component_Size => 8, Suppress_Initialization;
   type Packed_Bytes2 is new Packed_Bytes1
     with Alignment => 2, Suppress_Initialization;
   type Packed_Bytes4 is new Packed_Bytes1
     with Alignment => 4, Suppress_Initialization;

   --  For arrays with a reversed Scalar_Storage_Order

   type Rev_Packed_Bytes1 is new Packed_Bytes1 with Suppress_Initialization;
   type Rev_Packed_Bytes2 is new Packed_Bytes2 with Suppress_Initialization;
   type Rev_Packed_Bytes4 is new Packed_Bytes4 with Suppress_Initialization;

end System.Unsigned_Types;
