--  The 128-bit intermediate values of fixed-point and time arithmetic.

with Interfaces;

package System.Wide_Math with Pure is

   subtype Long is Interfaces.Unsigned_64;

   type Wide is record
      High, Low : Long;
   end record;

   function Magnitude (X : Interfaces.Integer_64) return Long with Inline;

   function Product (X, Y : Long) return Wide;

   --  Replaces Value by its quotient. By is from 1 to 2 ** 63.
   procedure Divide
     (Value : in out Wide; By : Long; Remainder : out Long);

end System.Wide_Math;
