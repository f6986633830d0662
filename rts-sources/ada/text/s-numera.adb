package body System.Numerals is
   use Interfaces;

   procedure Append (Text : String; S : in out String; P : in out Natural) is
   begin
      for C of Text loop
         P := P + 1;
         S (P) := C;
      end loop;
   end Append;

   procedure Append_Unsigned
     (V : Unsigned_32; S : in out String; P : in out Natural)
   is
      Powers : constant array (0 .. 9) of Unsigned_32 :=
        (10**9, 10**8, 10**7, 10**6, 10**5, 10**4, 1000, 100, 10, 1);
      Rest   : Unsigned_32 := V;
      Code   : Natural;
   begin
      for Power of Powers loop
         if Power <= V or Power = 1 then
            Code := Character'Pos ('0');
            while Rest >= Power loop
               Rest := Rest - Power;
               Code := Code + 1;
            end loop;
            P := P + 1;
            S (P) := Character'Val (Code);
         end if;
      end loop;
   end Append_Unsigned;

   --  For each bit, from the top, doubles the numeral and adds the bit.
   procedure Append_Unsigned_64
     (V : Unsigned_64; S : in out String; P : in out Natural;
      Base : Positive := 10)
   is
      Symbols : constant String := "0123456789ABCDEF";
      Places  : array (1 .. 64) of Unsigned_8;  --  the units first
      Last    : Positive := 1;
      Rest    : Unsigned_64 := V;
      Carry   : Natural;
      Sum     : Natural;
   begin
      Places (1) := 0;
      for Bit in 1 .. 64 loop
         Carry := Natural (Shift_Right (Rest, 63));
         Rest := Rest + Rest;
         for Place of Places (1 .. Last) loop
            Sum := 2 * Natural (Place) + Carry;
            Carry := Boolean'Pos (Sum >= Base);
            Place := Unsigned_8 (if Sum >= Base then Sum - Base else Sum);
         end loop;
         if Carry = 1 then
            Last := Last + 1;
            Places (Last) := 1;
         end if;
      end loop;
      for Place of reverse Places (1 .. Last) loop
         P := P + 1;
         S (P) := Symbols (1 + Natural (Place));
      end loop;
   end Append_Unsigned_64;

   procedure Start (Negative : Boolean; S : in out String; P : out Natural) is
   begin
      P := 1;
      S (P) := (if Negative then '-' else ' ');
   end Start;

end System.Numerals;
