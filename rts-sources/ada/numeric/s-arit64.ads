--  Fixed-point multiplication and division, where the intermediate value may
--  need 128 bits. Rounding is to nearest, with ties away from zero. A zero
--  divisor, or a quotient that does not fit, raises Constraint_Error.

with Interfaces;

package System.Arith_64 with Pure is

   subtype Int64 is Interfaces.Integer_64;

   --  X * Y / Z
   procedure Scaled_Divide64
     (X, Y, Z : Int64; Q, R : out Int64; Round : Boolean);

   --  X / (Y * Z)
   procedure Double_Divide64
     (X, Y, Z : Int64; Q, R : out Int64; Round : Boolean);

end System.Arith_64;
