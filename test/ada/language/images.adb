--  Its output is what GNAT's own run time prints.

with Ada.Float_Text_IO;
with Ada.Integer_Text_IO;
with Ada.Text_IO; use Ada.Text_IO;
with Interfaces;  use Interfaces;

procedure Images is
   type Colour is (Red, Light_Green, 'x');
   type Volts is delta 0.125 range -100.0 .. 100.0;
   type Third is delta 1.0 / 3.0 range -100.0 .. 100.0 with Small => 1.0 / 3.0;
   type Vast is delta 1000.0 range -1.0E12 .. 1.0E12 with Small => 1000.0;
   type Money is delta 0.01 digits 8;
   type Fortune is delta 0.001 digits 17;

   package Colour_IO is new Enumeration_IO (Colour);
   package Byte_IO is new Modular_IO (Unsigned_8);
   package Long_IO is new Integer_IO (Long_Long_Integer);
   package Volts_IO is new Fixed_IO (Volts);
   package Money_IO is new Decimal_IO (Money);

   type Integers is array (Positive range <>) of Integer;
   type Longs is array (Positive range <>) of Long_Long_Integer;
   type Floats is array (Positive range <>) of Float;
   type Doubles is array (Positive range <>) of Long_Float;
   type Durations is array (Positive range <>) of Duration;
begin
   for I of Integers'(0, 9, -10, Integer'First, Integer'Last) loop
      Put_Line (I'Image & Unsigned_32'Mod (I)'Image & Unsigned_8'Mod (I)'Image);
      Ada.Integer_Text_IO.Put (I);
      Ada.Integer_Text_IO.Put (I, Width => 0, Base => 16);
      Byte_IO.Put (Unsigned_8'Mod (I), Width => 14, Base => 2);
      New_Line;
   end loop;

   for L of Longs'(0, -1, 2 ** 32, Long_Long_Integer'First) loop
      Put_Line (L'Image & Unsigned_64'Mod (L)'Image);
      Long_IO.Put (L, Base => 2);
      New_Line;
   end loop;

   for C in Colour loop
      Put (C'Image & Boolean'Image (C = Red));
      Colour_IO.Put (C, Width => 12, Set => Lower_Case);
      Put_Line ("|");
   end loop;

   for C in Character'First .. Character'Val (159) loop
      Put (C'Image & (if Character'Pos (C) mod 16 = 15 then ASCII.LF else ' '));
   end loop;
   Put_Line (Character'Val (173)'Image);

   for F of Floats'(0.0, 1.0, -0.1, 9.999_999, 123_456.7, 0.000_5, 2.0 ** (-140), 2.5) loop
      Put (F'Image);
      Ada.Float_Text_IO.Put (F);
      Ada.Float_Text_IO.Put (F, Fore => 8, Aft => 2, Exp => 0);
      Ada.Float_Text_IO.Put (F, Fore => 3, Aft => 0, Exp => 1);
      New_Line;
   end loop;
   Put_Line (Float'Last'Image);

   for D of Doubles'(1.0 / 3.0, -1.0E100, Long_Float'Last, 2.0 ** (-1022)) loop
      Put_Line (D'Image);
   end loop;

   for D of Durations'(0.0, -0.000_000_001, 1.5, Duration'First, Duration'Last) loop
      Put_Line (D'Image);
   end loop;

   for N in -3 .. 3 loop
      Put (Volts'Image (N * Volts'(0.375)) & Third'Image (N * Third'Small)
           & Vast'Image (N * Vast'(7000.0)) & Money'Image (N * Money'(0.35))
           & Fortune'Image (N * Fortune'(1.0E12)));
      Volts_IO.Put (N * Volts'(0.375), Aft => 2);
      Volts_IO.Put (N * Volts'(0.375), Aft => 1, Exp => 2);
      Money_IO.Put (N * Money'(0.35), Aft => 1);
      New_Line;
   end loop;
end Images;
