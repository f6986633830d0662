--  Its output is what GNAT's own run time prints.

with Ada.Text_IO; use Ada.Text_IO;
with Ada.Unchecked_Conversion;
with Interfaces;  use Interfaces;
with System;

procedure Arithmetic is
   function Bits is new Ada.Unchecked_Conversion (Float, Unsigned_32);
   function Bits is new Ada.Unchecked_Conversion (Long_Float, Unsigned_64);

   type Floats is array (Positive range <>) of Float;
   type Doubles is array (Positive range <>) of Long_Float;
   type Prime is mod 1_000_003;
   type Fine is delta 2.0 ** (-40) range -1000.0 .. 1000.0;
   type Tenths is delta 0.1 range -1000.0 .. 1000.0 with Small => 0.1;

   procedure Show (F : Float) is
   begin
      Put (Bits (F)'Image);
   end Show;

   procedure Show (F : Long_Float) is
   begin
      Put (Bits (F)'Image);
   end Show;

   generic
      type Component is mod <>;
   procedure Pack;

   procedure Pack is
      type Row is array (1 .. 40) of Component with Pack;
      R   : Row := (others => Component'Last);
      Sum : Unsigned_64 := 0;
   begin
      for J in R'Range loop
         if J mod 3 /= 0 then
            R (J) := Component'Mod (Unsigned_64 (J) * 16#9E37_79B9_7F4A_7C15#);
         end if;
      end loop;
      for C of R loop
         Sum := Rotate_Left (Sum, 5) xor Unsigned_64 (C);
      end loop;
      Put (Sum'Image);
   end Pack;

   type Bits_3 is mod 2 ** 3;
   type Bits_12 is mod 2 ** 12;
   type Bits_61 is mod 2 ** 61;
   procedure Pack_3 is new Pack (Bits_3);
   procedure Pack_12 is new Pack (Bits_12);
   procedure Pack_61 is new Pack (Bits_61);

   type Reversed is array (0 .. 39) of Bits_12
     with Component_Size => 12, Scalar_Storage_Order => System.Low_Order_First;
   type Octets is array (0 .. 59) of Unsigned_8;
   function Raw is new Ada.Unchecked_Conversion (Reversed, Octets);
   Backwards : Reversed := (others => 0);

   type Flags is array (1 .. 203) of Boolean with Pack;
   Evens, Triples : Flags;

   procedure Show (Set : Flags) is
   begin
      for J in 190 .. Set'Last loop
         Put (if Set (J) then '1' else '0');
      end loop;
      Put (' ');
   end Show;
begin
   for F of Floats'(0.0, 0.3, 0.5, -0.5, 1.0, -1.0, 2.5, -3.5, 8_388_607.5, 1.0E20, 2.0 ** (-140)) loop
      Show (Float'Floor (F));
      Show (Float'Ceiling (F));
      Show (Float'Truncation (F));
      Show (Float'Rounding (F));
      Show (Float'Unbiased_Rounding (F));
      Show (Float'Succ (F));
      Show (Float'Pred (F));
      Show (Float'Remainder (F, 0.7));
      Show (Float'Fraction (F));
      Show (Float'Scaling (F, -7));
      Show (Float'Leading_Part (F, 3));
      Show (Float'Copy_Sign (2.0, F));
      Put_Line (Float'Exponent (F)'Image & F'Valid'Image);
   end loop;

   for D of Doubles'(0.49999999999999994, -2.0 ** 52 + 0.5, 1.0E300, 2.0 ** (-1074)) loop
      Show (Long_Float'Rounding (D));
      Show (Long_Float'Floor (D));
      Show (Long_Float'Adjacent (D, 0.0));
      Show (Long_Float'Compose (D, -1030));
      Show (Long_Float'Remainder (D, 3.0));
      Put_Line (Long_Float'Exponent (D)'Image);
   end loop;

   for N in 0 .. 5 loop
      Put (Integer'Image ((N - 3) ** (3 * N)) & Long_Long_Integer'Image (Long_Long_Integer (N + 6) ** (3 * N))
           & Unsigned_32'Image (Unsigned_32 (N + 2) ** (9 * N)) & Unsigned_64'Image (Unsigned_64 (N + 2) ** (9 * N))
           & Prime'Image (Prime (N + 2) ** (100 * N)));
      Show (Float (N + 1) ** (N - 2));
      Show (Long_Float (N + 2) ** (4 * N));
      New_Line;
   end loop;

   for N in -2 .. 2 loop
      declare
         X : constant Fine := N * Fine'(7.123_456_789);
         D : constant Duration := N * Duration'(1234.567_890_123);
      begin
         Put_Line (Fine'(X * X)'Image & Fine'(X / Fine'(0.3))'Image & Duration'(D * D)'Image
                   & Duration'(X * D)'Image & Tenths (X)'Image & Integer (D)'Image
                   & Integer (D / Fine'(0.7))'Image & Long_Long_Integer (Long_Float (D) * 1.0E12)'Image);
      end;
   end loop;

   Pack_3;
   Pack_12;
   Pack_61;
   for J in 1 .. 2 loop
      Backwards (J) := 16#ABC# + Bits_12 (J);
      Put (Backwards (J - 1)'Image & Raw (Backwards) (J)'Image);
   end loop;
   New_Line;

   for J in Flags'Range loop
      Evens (J) := J mod 2 = 0;
      Triples (J) := J mod 3 = 0;
   end loop;
   Show (Evens and Triples);
   Show (Evens or Triples);
   Show (Evens xor Triples);
   Show (not Evens);
   Put_Line (Boolean'Image (Evens = Triples) & Boolean'Image ((Evens xor not Evens) = Flags'(others => True)));
end Arithmetic;
