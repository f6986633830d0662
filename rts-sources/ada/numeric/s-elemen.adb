with Ada.Numerics;

package body System.Elementary is

   Half_Pi : constant := Ada.Numerics.Pi / 2.0;
   Ln_2    : constant := 0.69314_71805_59945_30941_72321_21458_17656_80755;

   --  Each constant is split into parts of 26 bits and a rest, so that a part
   --  times a whole number of up to 27 bits is exact.
   Ln_2_High    : constant := 16#0.B172_17C#;
   Half_Pi_High : constant := 16#1.921F_B5#;
   Half_Pi_Mid  : constant := 16#0.0000_0044_42D1_8#;

   --  1 + X / (First + 1) * (1 + X / (First + 2) * ...)
   function Exp_Series (X : Real; First : Natural) return Real is
      Sum : Real := 1.0;
   begin
      for N in reverse First + 1 .. 14 loop
         Sum := 1.0 + Sum * X / Real (N);
      end loop;
      return Sum;
   end Exp_Series;

   --  1 + Square / 3 + Square ** 2 / 5 + ..., for abs Square up to 0.18
   function Odd_Series (Square : Real) return Real is
      Sum : Real := 0.0;
   begin
      for N in reverse 1 .. 20 loop
         Sum := (Sum + 1.0 / Real (2 * N + 1)) * Square;
      end loop;
      return 1.0 + Sum;
   end Odd_Series;

   function Exp (X : Real) return Real is
      Limited_X : constant Real := Real'Max (-800.0, Real'Min (X, 800.0));
      Twos      : constant Integer := Integer (Limited_X / Ln_2);
      Rest      : constant Real := Limited_X - Real (Twos) * Ln_2_High
                                   - Real (Twos) * (Ln_2 - Ln_2_High);
   begin
      return Real'Scaling (Exp_Series (Rest, 0), Twos);
   end Exp;

   function Exp_Minus_One (X : Real) return Real is
     (if abs X < 0.35 then X * Exp_Series (X, 1) else Exp (X) - 1.0);

   --  Log ((1 + S) / (1 - S))
   function Log_Of_Ratio (S : Real) return Real is
     (2.0 * S * Odd_Series (S * S));

   function Log (X : Real) return Real is
      Twos : constant Integer :=
        Real'Exponent (X) - Boolean'Pos (Real'Fraction (X) < 0.707);
      Near_One : constant Real := Real'Scaling (X, -Twos);
   begin
      return Real (Twos) * Ln_2_High
        + (Log_Of_Ratio ((Near_One - 1.0) / (Near_One + 1.0))
           + Real (Twos) * (Ln_2 - Ln_2_High));
   end Log;

   function Log_One_Plus (X : Real) return Real is
     (if X in -0.5 .. 1.0 then Log_Of_Ratio (X / (2.0 + X)) else Log (1.0 + X));

   --  Turns is a whole number of quarters, and abs X is at most Pi / 4.
   function Reduced_Sine (X, Turns : Real; Quarters : Natural) return Real is
      Quadrant : constant Natural :=
        (Integer (Turns - 4.0 * Real'Truncation (Turns / 4.0)) + Quarters) mod 4;
      Is_Sine  : constant Natural := 1 - Quadrant mod 2;
      Sum      : Real := 1.0;
   begin
      for N in reverse 1 .. 8 loop
         Sum := 1.0 - Sum * (X * X) / Real (2 * N * (2 * N - 1 + 2 * Is_Sine));
      end loop;
      if Is_Sine = 1 then
         Sum := Sum * X;
      end if;
      return (if Quadrant < 2 then Sum else -Sum);
   end Reduced_Sine;

   function Sine (X : Real; Quarters : Natural) return Real is
      Turns : constant Real := Real'Rounding (X / Half_Pi);
   begin
      if abs X > 2.0 ** 26 then
         return Sine (X, 4.0 * Half_Pi, Quarters);
      end if;
      return Reduced_Sine
        (X - Turns * Half_Pi_High - Turns * Half_Pi_Mid
         - Turns * (Half_Pi - Half_Pi_High - Half_Pi_Mid), Turns, Quarters);
   end Sine;

   function Sine (X, Cycle : Real; Quarters : Natural) return Real is
      Quarter : constant Real := Cycle / 4.0;
      Within  : constant Real := Real'Remainder (X, Cycle);
      Turns   : constant Real := Real'Rounding (Within / Quarter);
   begin
      return Reduced_Sine
        ((Within - Turns * Quarter) / Quarter * Half_Pi, Turns, Quarters);
   end Sine;

   --  For T from 0 to 1
   function Arctan (T : Real) return Real is
     (if T < 0.415 then T * Odd_Series (-T * T)
      else Half_Pi / 2.0
           - (1.0 - T) / (1.0 + T) * Odd_Series (-((1.0 - T) / (1.0 + T)) ** 2));

   function Angle (Y, X : Real) return Real is
      Acute : constant Real :=
        (if abs Y <= abs X then Arctan (abs (Y / X))
         else Half_Pi - Arctan (abs (X / Y)));
   begin
      return Real'Copy_Sign
        ((if X < 0.0 then 2.0 * Half_Pi - Acute else Acute), Y);
   end Angle;

end System.Elementary;
