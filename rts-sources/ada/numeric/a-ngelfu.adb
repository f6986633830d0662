with System.Elementary;

package body Ada.Numerics.Generic_Elementary_Functions is

   package Core renames System.Elementary;
   subtype Real is Long_Float;
   subtype Number is Float_Type'Base;

   function Checked (X : Number; In_Domain : Boolean) return Real is
     (if In_Domain then Real (X) else raise Argument_Error);

   function Ratio (Over, Under : Real) return Number is
     (if Under = 0.0 then raise Constraint_Error else Number (Over / Under));

   function Logarithm (X : Number) return Real is
     (if X = 0.0 then raise Constraint_Error
      else Core.Log (Checked (X, X > 0.0)));

   function Sine (X, Cycle : Number; Quarters : Natural) return Real is
     (Core.Sine (Real (X), Checked (Cycle, Cycle > 0.0), Quarters));

   function In_Cycle (Radians : Real; Cycle : Number) return Number is
     (Number (Radians / (2.0 * Pi) * Checked (Cycle, Cycle > 0.0)));

   --  Sqrt (1 - X ** 2)
   function Other_Side (X : Number) return Real is
     (Core.Sqrt ((1.0 - Checked (X, abs X <= 1.0)) * (1.0 + Real (X))));

   function Angle (Y, X : Number) return Real is
     (Core.Angle (Checked (Y, X /= 0.0 or Y /= 0.0), Real (X)));

   function Sqrt (X : Number) return Number is
     (Number (Core.Sqrt (Checked (X, X >= 0.0))));

   function Log (X : Number) return Number is (Number (Logarithm (X)));

   function Log (X, Base : Number) return Number is
     (Number (Logarithm (X)
              / Core.Log (Checked (Base, Base > 0.0 and Base /= 1.0))));

   function Exp (X : Number) return Number is (Number (Core.Exp (Real (X))));

   function "**" (Left, Right : Number) return Number is
      Base : constant Real :=
        Checked (Left, Left > 0.0 or (Left = 0.0 and Right /= 0.0));
   begin
      if Left = 0.0 then
         return (if Right < 0.0 then raise Constraint_Error else 0.0);
      elsif abs Right <= 64.0 and then Right = Number (Integer (Right)) then
         return Number (Base ** Integer (Right));
      end if;
      return Number (Core.Exp (Real (Right) * Core.Log (Base)));
   end "**";

   function Sin (X : Number) return Number is (Number (Core.Sine (Real (X), 0)));
   function Cos (X : Number) return Number is (Number (Core.Sine (Real (X), 1)));

   function Tan (X : Number) return Number is
     (Ratio (Core.Sine (Real (X), 0), Core.Sine (Real (X), 1)));

   function Cot (X : Number) return Number is
     (Ratio (Core.Sine (Real (X), 1), Core.Sine (Real (X), 0)));

   function Sin (X, Cycle : Number) return Number is (Number (Sine (X, Cycle, 0)));
   function Cos (X, Cycle : Number) return Number is (Number (Sine (X, Cycle, 1)));

   function Tan (X, Cycle : Number) return Number is
     (Ratio (Sine (X, Cycle, 0), Sine (X, Cycle, 1)));

   function Cot (X, Cycle : Number) return Number is
     (Ratio (Sine (X, Cycle, 1), Sine (X, Cycle, 0)));

   function Arcsin (X : Number) return Number is
     (Number (Core.Angle (Real (X), Other_Side (X))));

   function Arcsin (X, Cycle : Number) return Number is
     (In_Cycle (Core.Angle (Real (X), Other_Side (X)), Cycle));

   function Arccos (X : Number) return Number is
     (Number (Core.Angle (Other_Side (X), Real (X))));

   function Arccos (X, Cycle : Number) return Number is
     (In_Cycle (Core.Angle (Other_Side (X), Real (X)), Cycle));

   function Arctan (Y : Number; X : Number := 1.0) return Number is
     (Number (Angle (Y, X)));

   function Arctan (Y : Number; X : Number := 1.0; Cycle : Number) return Number
   is (In_Cycle (Angle (Y, X), Cycle));

   function Arccot (X : Number; Y : Number := 1.0) return Number is
     (Arctan (Y, X));

   function Arccot (X : Number; Y : Number := 1.0; Cycle : Number) return Number
   is (Arctan (Y, X, Cycle));

   --  Beyond this, Exp (-X) is lost beside Exp (X), and 1.0 beside X ** 2.
   Large : constant := 2.0 ** 28;
   Far   : constant := 20.0;

   --  Exp (abs X) / 2, without an overflow on the way
   function Half_Exp (X : Number) return Real is
     (0.5 * Core.Exp (abs Real (X) / 2.0) * Core.Exp (abs Real (X) / 2.0));

   function Sinh (X : Number) return Number is
      Up : constant Real := Core.Exp_Minus_One (Real'Min (abs Real (X), Far));
   begin
      return Number'Copy_Sign
        (Number (if abs X > Far then Half_Exp (X)
                 else (Up + Up / (Up + 1.0)) / 2.0), X);
   end Sinh;

   function Cosh (X : Number) return Number is
     (Number (Half_Exp (X) + 0.25 / Half_Exp (X)));

   function Hyperbolic_Tangent (X : Number) return Real is
      Up : constant Real :=
        Core.Exp_Minus_One (2.0 * Real'Min (abs Real (X), Far));
   begin
      return Real'Copy_Sign (Up / (Up + 2.0), Real (X));
   end Hyperbolic_Tangent;

   function Tanh (X : Number) return Number is (Number (Hyperbolic_Tangent (X)));
   function Coth (X : Number) return Number is (Ratio (1.0, Hyperbolic_Tangent (X)));

   function Arcsinh (X : Number) return Number is
      A : constant Real := abs Real (X);
   begin
      return Number'Copy_Sign
        (Number (if A > Large then Core.Log (A) + Core.Log (2.0)
                 else Core.Log_One_Plus
                        (A + A * A / (1.0 + Core.Sqrt (1.0 + A * A)))), X);
   end Arcsinh;

   function Arccosh (X : Number) return Number is
      Over : constant Real := Checked (X, X >= 1.0) - 1.0;
   begin
      return Number
        (if Over > Large then Core.Log (Real (X)) + Core.Log (2.0)
         else Core.Log_One_Plus (Over + Core.Sqrt (Over * (Over + 2.0))));
   end Arccosh;

   --  Log (1 + 2 * Over / Under) / 2, with the sign of X
   function Half_Log (Over, Under : Real; X : Number) return Number is
     (if Under = 0.0 then raise Constraint_Error
      else Number'Copy_Sign
             (Number (Core.Log_One_Plus (2.0 * Over / Under) / 2.0), X));

   function Arctanh (X : Number) return Number is
     (Half_Log (abs Real (X), 1.0 - abs Checked (X, abs X <= 1.0), X));

   function Arccoth (X : Number) return Number is
     (Half_Log (1.0, abs Checked (X, abs X >= 1.0) - 1.0, X));

end Ada.Numerics.Generic_Elementary_Functions;
