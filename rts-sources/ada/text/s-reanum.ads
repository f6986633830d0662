--  Real numbers as text. A value is first turned into exact decimal digits,
--  and then rounded once, with ties away from zero.

with Interfaces;

package System.Real_Numerals with Pure is

   type Decimal is limited private;

   procedure From_Float (V : Long_Float; Result : out Decimal);

   --  V * Num / Den. The signs of Num and Den are ignored.
   procedure From_Fixed (V, Num, Den : Interfaces.Integer_64; Result : out Decimal);

   --  V * 10 ** (-Scale)
   procedure From_Scaled
     (V : Interfaces.Integer_64; Scale : Integer; Result : out Decimal);

   --  Writes in the form that Text_IO defines for Fore, Aft and Exp.
   generic
      with procedure Put (C : Character);
   procedure Write (Value : in out Decimal; Fore, Aft, Exp : Natural);

   --  The form of 'Image, in S (1 .. P).
   procedure Image
     (Value : in out Decimal; Aft, Exp : Natural;
      S     : in out String; P : out Natural);

private

   Capacity : constant := 320;  --  DECIMAL_CAPACITY in format.inc

   type Digit_Array is array (1 .. Capacity) of Interfaces.Unsigned_8;
   type Class is (Finite, Infinite, Not_A_Number);

   --  0.DDD * 10 ** Point, where the first digit is not 0. The first four
   --  components are the record that __decimal_digits fills in.
   type Decimal is limited record
      First    : Address;
      Count    : Natural;
      Point    : Integer;
      Digit    : Digit_Array;
      Negative : Boolean;
      Kind     : Class;
   end record
     with Convention => C;

end System.Real_Numerals;
