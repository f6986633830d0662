with System.Wide_Math; use System.Wide_Math;

package body System.Arith_64 is
   use Interfaces;

   function Signed (Size : Unsigned_64; Negative : Boolean) return Int64 is
     (if Size < 2 ** 63 then (if Negative then -Int64 (Size) else Int64 (Size))
      elsif Size = 2 ** 63 and Negative then Int64'First
      else raise Constraint_Error);

   procedure Scaled_Divide64
     (X, Y, Z : Int64; Q, R : out Int64; Round : Boolean)
   is
      Negative : constant Boolean := (X < 0) /= (Y < 0);
      Value    : Wide := Product (Magnitude (X), Magnitude (Y));
      Rest     : Unsigned_64;
   begin
      if Z = 0 then
         raise Constraint_Error;
      end if;
      Divide (Value, Magnitude (Z), Rest);
      if Value.High /= 0 or else Value.Low > 2 ** 63 then
         raise Constraint_Error;
      end if;
      if Round and then 2 * Rest >= Magnitude (Z) then
         Value.Low := Value.Low + 1;
      end if;
      Q := Signed (Value.Low, Negative /= (Z < 0));
      R := Signed (Rest, Negative);
   end Scaled_Divide64;

   procedure Double_Divide64
     (X, Y, Z : Int64; Q, R : out Int64; Round : Boolean)
   is
      Divisor  : constant Wide := Product (Magnitude (Y), Magnitude (Z));
      Quotient : Unsigned_64 := 0;
      Rest     : Unsigned_64 := Magnitude (X);
      Half_Way : Boolean;
   begin
      if Y = 0 or else Z = 0 then
         raise Constraint_Error;
      elsif Divisor.High = 0 then
         Quotient := Rest / Divisor.Low;
         Rest := Rest mod Divisor.Low;
         Half_Way := Rest >= Divisor.Low - Rest;
      else
         Half_Way := Divisor = (1, 0) and Rest = 2 ** 63;
      end if;
      if Round and Half_Way then
         Quotient := Quotient + 1;
      end if;
      Q := Signed (Quotient, (X < 0) /= ((Y < 0) /= (Z < 0)));
      R := Signed (Rest, X < 0);
   end Double_Divide64;

end System.Arith_64;
