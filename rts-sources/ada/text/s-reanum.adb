with Ada.Unchecked_Conversion;
with System.Numerals;
with System.Storage_Elements; use System.Storage_Elements;
with System.Wide_Math;        use System.Wide_Math;

package body System.Real_Numerals is
   use Interfaces;

   procedure From_Float (V : Long_Float; Result : out Decimal) is
      function Bits is new Ada.Unchecked_Conversion (Long_Float, Unsigned_64);

      procedure Find_Digits (V : Unsigned_64; Result : Address)
        with Import, Convention => C, External_Name => "__decimal_digits";

      Infinity : constant := 16#7FF0_0000_0000_0000#;
      Size     : constant Unsigned_64 := Bits (V) mod 2 ** 63;
      Unused   : Natural;
   begin
      Result.Negative := Bits (V) /= Size;
      if Size >= Infinity then
         Result.Kind := (if Size = Infinity then Infinite else Not_A_Number);
         return;
      end if;
      Result.Kind := Finite;
      Find_Digits (Size, Result'Address);
      Unused := Natural (Result.First - Result.Digit'Address);
      for J in 1 .. Result.Count loop
         Result.Digit (J) := Result.Digit (Unused + J);
      end loop;
   end From_Float;

   procedure From_Fixed (V, Num, Den : Integer_64; Result : out Decimal) is
      --  A fraction with a 64-bit denominator that ends has ended by then.
      Most_Digits : constant := 39 + 64;

      Value      : Wide := Product (Magnitude (V), Magnitude (Num));
      Rest, Last : Unsigned_64;
   begin
      Result.Kind := Finite;
      Result.Negative := V < 0;
      Result.Count := 0;
      Divide (Value, Magnitude (Den), Rest);

      while Value /= (0, 0) loop
         Divide (Value, 10, Last);
         Result.Digit (Capacity - Result.Count) := Unsigned_8 (Last);
         Result.Count := Result.Count + 1;
      end loop;
      for J in 1 .. Result.Count loop
         Result.Digit (J) := Result.Digit (Capacity - Result.Count + J);
      end loop;
      Result.Point := Result.Count;

      while Rest /= 0 and Result.Count < Most_Digits loop
         Value := Product (Rest, 10);
         Divide (Value, Magnitude (Den), Rest);
         if Result.Count = 0 and Value.Low = 0 then
            Result.Point := Result.Point - 1;
         else
            Result.Count := Result.Count + 1;
            Result.Digit (Result.Count) := Unsigned_8 (Value.Low);
         end if;
      end loop;
   end From_Fixed;

   procedure From_Scaled
     (V : Integer_64; Scale : Integer; Result : out Decimal) is
   begin
      From_Fixed (V, 1, 1, Result);
      if V /= 0 then
         Result.Point := Result.Point - Scale;
      end if;
   end From_Scaled;

   procedure Round (Value : in out Decimal; Kept : Integer) is
   begin
      if Kept >= Value.Count then
         return;
      end if;
      Value.Count := Integer'Max (Kept, 0);
      if Kept < 0 or else Value.Digit (Kept + 1) < 5 then
         return;
      end if;
      while Value.Count > 0 and then Value.Digit (Value.Count) = 9 loop
         Value.Count := Value.Count - 1;
      end loop;
      if Value.Count > 0 then
         Value.Digit (Value.Count) := Value.Digit (Value.Count) + 1;
      else
         Value.Count := 1;
         Value.Digit (1) := 1;
         Value.Point := Value.Point + 1;
      end if;
   end Round;

   procedure Write (Value : in out Decimal; Fore, Aft, Exp : Natural) is
      Places : constant Positive := Integer'Max (Aft, 1);
      Whole  : Integer;  --  the index of the last digit before the point

      procedure Repeat (C : Character; Times : Integer) is
      begin
         for J in 1 .. Times loop
            Put (C);
         end loop;
      end Repeat;

      procedure Put_Text (Text : String) is
      begin
         for C of Text loop
            Put (C);
         end loop;
      end Put_Text;

      procedure Put_Digits (From, To : Integer) is
      begin
         for J in From .. To loop
            Put (if J in 1 .. Value.Count
                 then Character'Val (Character'Pos ('0') + Value.Digit (J))
                 else '0');
         end loop;
      end Put_Digits;

      procedure Put_Exponent (Exponent : Integer) is
         Text : String (1 .. 10);
         Last : Natural := 0;
      begin
         Numerals.Append_Unsigned (Unsigned_32 (abs Exponent), Text, Last);
         Put ('E');
         Put (if Exponent < 0 then '-' else '+');
         Repeat ('0', Exp - 1 - Last);
         Put_Text (Text (1 .. Last));
      end Put_Exponent;

   begin
      if Value.Kind = Not_A_Number then
         Put_Text ("NaN");
         return;
      elsif Value.Kind = Infinite then
         Put (if Value.Negative then '-' else '+');
         Put_Text ("Inf");
         return;
      end if;

      Round (Value, Places + (if Exp = 0 then Value.Point else 1));
      Whole := (if Exp = 0 then Value.Point else 1);
      Repeat (' ', Fore - Integer'Max (Whole, 1)
                   - Boolean'Pos (Value.Negative));
      if Value.Negative then
         Put ('-');
      end if;
      Put_Digits (Integer'Min (Whole, 1), Whole);
      Put ('.');
      Put_Digits (Whole + 1, Whole + Places);
      if Exp > 0 then
         Put_Exponent (if Value.Count = 0 then 0 else Value.Point - 1);
      end if;
   end Write;

   procedure Image
     (Value : in out Decimal; Aft, Exp : Natural;
      S     : in out String; P : out Natural)
   is
      procedure Append (C : Character) is
      begin
         P := P + 1;
         S (P) := C;
      end Append;

      procedure Append_Number is new Write (Append);
   begin
      P := 0;
      if Value.Kind = Finite and not Value.Negative then
         Append (' ');
      end if;
      Append_Number (Value, 1, Aft, Exp);
   end Image;

end System.Real_Numerals;
