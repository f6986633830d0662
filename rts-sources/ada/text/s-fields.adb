with Ada.Text_IO;     use Ada.Text_IO;
with System.Numerals; use System.Numerals;

package body System.Fields is
   use Interfaces;

   procedure Pad (Length, Width : Natural) is
   begin
      for Column in Length + 1 .. Width loop
         Put (' ');
      end loop;
   end Pad;

   procedure Put_Integer
     (Size : Unsigned_64; Negative : Boolean; Width, Base : Natural)
   is
      Text : String (1 .. 68);  --  -2#, 64 digits, #
      Last : Natural := 0;
   begin
      if Negative then
         Append ("-", Text, Last);
      end if;
      if Base = 10 then
         Append_Unsigned_64 (Size, Text, Last);
      else
         Append_Unsigned_64 (Unsigned_64 (Base), Text, Last);
         Append ("#", Text, Last);
         Append_Unsigned_64 (Size, Text, Last, Base);
         Append ("#", Text, Last);
      end if;
      Pad (Last, Width);
      Put (Text (1 .. Last));
   end Put_Integer;

   procedure Put_Real
     (Value : in out Real_Numerals.Decimal; Fore, Aft, Exp : Natural)
   is
      procedure Write is new Real_Numerals.Write (Put);
   begin
      Write (Value, Fore, Aft, Exp);
   end Put_Real;

   procedure Put_Literal (Image : String; Width : Natural; Lower : Boolean) is
      Fold : constant Boolean := Lower and then Image (Image'First) /= ''';
   begin
      for C of Image loop
         Put (if Fold and C in 'A' .. 'Z'
              then Character'Val (Character'Pos (C) + 32) else C);
      end loop;
      Pad (Image'Length, Width);
   end Put_Literal;

end System.Fields;
