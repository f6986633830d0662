with Ada.Unchecked_Conversion;

package body System.Fat_Gen is

   --  The compiler reads this body in the middle of a program's unit, and a
   --  use clause for Interfaces here would cancel the program's own.
   type Unsigned_32 is mod 2 ** 32;
   type Unsigned_64 is mod 2 ** 64;
   pragma Provide_Shift_Operators (Unsigned_64);

   function Bits is new Ada.Unchecked_Conversion (Long_Float, Unsigned_64);
   function Real is new Ada.Unchecked_Conversion (Unsigned_64, Long_Float);

   Fraction_Bits : constant := 52;
   Bias          : constant := 1023;
   Sign_Bit      : constant := 2 ** 63;

   function Bits_Of (X : T) return Unsigned_64 is (Bits (Long_Float (X)));

   function Biased_Exponent (Pattern : Unsigned_64) return Integer is
     (Integer (Shift_Right (Pattern, Fraction_Bits) and 16#7FF#));

   --  N is from -1022 to 1023.
   function Two_To (N : Integer) return Long_Float is
     (Real (Shift_Left (Unsigned_64 (N + Bias), Fraction_Bits)));

   function Copy_Sign (Value, Sign : T) return T is
     (if Bits_Of (Sign) >= Sign_Bit then -(abs Value) else abs Value);

   function Truncation (X : T) return T is
      Pattern : constant Unsigned_64 := Bits_Of (X);
      Dropped : constant Integer :=
        Fraction_Bits + Bias - Biased_Exponent (Pattern);
   begin
      return (if Dropped <= 0 then X
              elsif Dropped > Fraction_Bits then Copy_Sign (0.0, X)
              else T (Real (Shift_Left (Shift_Right (Pattern, Dropped),
                                        Dropped))));
   end Truncation;

   function Floor (X : T) return T is
      Whole : constant T := Truncation (X);
   begin
      return (if Whole > X then Whole - 1.0 else Whole);
   end Floor;

   function Ceiling (X : T) return T is (-Floor (-X));

   function Rounding (X : T) return T is
      Whole : constant T := Truncation (X);
   begin
      return (if abs (X - Whole) >= 0.5 then Whole + Copy_Sign (1.0, X)
              else Whole);
   end Rounding;

   function Unbiased_Rounding (X : T) return T is
     (if abs (X - Truncation (X)) = 0.5 then 2.0 * Rounding (X / 2.0)
      else Rounding (X));

   function Exponent (X : T) return Integer is
      Biased : constant Integer := Biased_Exponent (Bits_Of (X));
   begin
      return (if X = 0.0 then 0
              elsif Biased > 0 then Biased - Bias + 1
              else Biased_Exponent (Bits (Long_Float (X) * Two_To (64)))
                   - 64 - Bias + 1);
   end Exponent;

   --  All steps but the last are exact, so a denormal result is rounded once.
   function Scaling (X : T; Adjustment : Integer) return T is
      Step  : constant := 900;
      Value : Long_Float := Long_Float (X);
      Rest  : Integer :=
        Integer'Max (-3 * Step, Integer'Min (Adjustment, 3 * Step));
   begin
      Value := Value * Two_To (Rest rem Step);
      Rest := Rest / Step;
      for J in 1 .. abs Rest loop
         Value := Value * Two_To (if Rest > 0 then Step else -Step);
      end loop;
      return T (Value);
   end Scaling;

   function Compose (Fraction : T; Exponent : Integer) return T is
     (Scaling (Fat_Gen.Fraction (Fraction), Exponent));

   function Leading_Part (X : T; Radix_Digits : Integer) return T is
     (if Radix_Digits <= 0 then raise Constraint_Error
      elsif Radix_Digits >= T'Machine_Mantissa then X
      else Scaling (Truncation (Compose (X, Radix_Digits)),
                    Exponent (X) - Radix_Digits));

   --  Long division, whose every subtraction is exact.
   function Remainder (X, Y : T) return T is
      Rest : T := abs X;
      Part : T;
      Odd  : Boolean := False;
   begin
      if Y = 0.0 then
         raise Constraint_Error;
      end if;
      for Place in reverse 0 .. Exponent (X) - Exponent (Y) loop
         Part := Scaling (abs Y, Place);
         Odd := Rest >= Part;
         if Odd then
            Rest := Rest - Part;
         end if;
      end loop;
      if Rest > abs Y - Rest or else (Odd and Rest = abs Y - Rest) then
         Rest := Rest - abs Y;
      end if;
      return Copy_Sign (1.0, X) * Rest;
   end Remainder;

   function Succ (X : T) return T is
      --  Just below a power of two, numbers are twice as dense.
      Place : constant Integer :=
        (if X = 0.0 then T'Machine_Emin
         elsif Fraction (X) = -0.5 then Exponent (X) - 1
         else Exponent (X));
   begin
      if X = T'Last then
         raise Constraint_Error;
      end if;
      return X + Scaling
        (1.0, Integer'Max (Place, T'Machine_Emin) - T'Machine_Mantissa);
   end Succ;

   --  Looks at the exponent's bits, since loading a bad value might trap.
   function Valid (X : not null access T) return Boolean is
      First_Word : Unsigned_32 with Import, Volatile, Address => X.all'Address;
      All_Ones   : constant Unsigned_32 :=
        (if T'Size = 32 then 16#7F80_0000# else 16#7FF0_0000#);
   begin
      return (First_Word and All_Ones) /= All_Ones;
   end Valid;

end System.Fat_Gen;
