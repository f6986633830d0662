with Interfaces;           use Interfaces;
with System.Real_Numerals; use System.Real_Numerals;

package body System.Real_Images is

   procedure Of_Float
     (V : Number; S : in out String; P : out Natural; Digs : Natural)
   is
      Value : Decimal;
   begin
      From_Float (Long_Float (V), Value);
      Image (Value, Aft => Digs - 1, Exp => 3, S => S, P => P);
   end Of_Float;

   procedure Of_Fixed
     (V        : Number; S : in out String; P : out Natural;
      Num, Den : Number; For0, Aft0 : Natural)
   is
      pragma Unreferenced (For0);
      Value : Decimal;
   begin
      From_Fixed (Integer_64 (V), Integer_64 (Num), Integer_64 (Den), Value);
      Image (Value, Aft => Aft0, Exp => 0, S => S, P => P);
   end Of_Fixed;

   procedure Of_Odd_Fixed
     (V : Long_Float; S : in out String; P : out Natural; Aft : Natural)
   is
      Value : Decimal;
   begin
      From_Float (V, Value);
      Image (Value, Aft, Exp => 0, S => S, P => P);
   end Of_Odd_Fixed;

   procedure Of_Decimal
     (V : Number; S : in out String; P : out Natural; Scale : Integer)
   is
      Value : Decimal;
   begin
      From_Scaled (Integer_64 (V), Scale, Value);
      Image (Value, Aft => Integer'Max (Scale, 1), Exp => 0, S => S, P => P);
   end Of_Decimal;

end System.Real_Images;
