--  System.Arith_64's Scaled_Divide64, for 32-bit fixed-point types.

with Interfaces;

package System.Arith_32 with Pure is

   subtype Int32 is Interfaces.Integer_32;

   procedure Scaled_Divide32
     (X, Y, Z : Int32; Q, R : out Int32; Round : Boolean);

end System.Arith_32;
