--  Prints each function's name, argument and result, the last two as bits.

with Ada.Numerics.Long_Elementary_Functions; use Ada.Numerics.Long_Elementary_Functions;
with Ada.Text_IO;                            use Ada.Text_IO;
with Ada.Unchecked_Conversion;
with Interfaces;

procedure Functions is
   function Bits is new Ada.Unchecked_Conversion (Long_Float, Interfaces.Unsigned_64);

   X : Long_Float := 1.0E-9;

   procedure Show (Name : String; Result : Long_Float) is
   begin
      Put (Name);
      Put_Line (Bits (X)'Image & Bits (Result)'Image);
   end Show;
begin
   while abs X < 1.0E7 loop
      Show ("sin", Sin (X));
      Show ("cos", Cos (X));
      Show ("tan", Tan (X));
      Show ("cot", Cot (X));
      Show ("atan", Arctan (X));
      Show ("acot", Arccot (X));
      Show ("tanh", Tanh (X));
      Show ("asinh", Arcsinh (X));
      Show ("sqrt", Sqrt (abs X));
      Show ("log", Log (abs X));
      Show ("log10", Log (abs X, Base => 10.0));
      Show ("power", (abs X) ** 0.25);
      if abs X < 700.0 then
         Show ("exp", Exp (X));
         Show ("sinh", Sinh (X));
         Show ("cosh", Cosh (X));
      end if;
      if abs X < 1.0 then
         Show ("asin", Arcsin (X));
         Show ("acos", Arccos (X));
         Show ("atanh", Arctanh (X));
         Show ("degrees", Sin (X * 64.0, Cycle => 360.0));
      else
         Show ("acosh", Arccosh (abs X));
         Show ("acoth", Arccoth (X));
      end if;
      X := X * (if abs X in 0.05 .. 30.0 then -1.37 else -11.3);
   end loop;

   --  RM A.5.1 prescribes these.
   X := 0.0;
   Show ("exact", Cos (90.0, 360.0) + Sin (-540.0, 360.0) + (Arctan (1.0, 0.0, 360.0) - 90.0)
                  + (Arccos (-1.0, 360.0) - 180.0) + (Exp (X) - 1.0) + Log (1.0) + (2.0 ** 10.0 - 1024.0));
end Functions;
