package body System.Numerals is
   use Interfaces;

   procedure Append (Text : String; S : in out String; P : in out Natural) is
   begin
      for C of Text loop
         P := P + 1;
         S (P) := C;
      end loop;
   end Append;

   generic
      type Number is mod <>;
   procedure Append_Digits
     (V, Base : Number; S : in out String; P : in out Natural);

   procedure Append_Digits
     (V, Base : Number; S : in out String; P : in out Natural)
   is
      Symbols  : constant String := "0123456789ABCDEF";
      Text     : String (1 .. Number'Size);
      First    : Positive := Text'Last;
      Rest     : Number := V;
      Quotient : Number;
   begin
      loop
         Quotient := Rest / Base;
         Text (First) := Symbols (1 + Natural (Rest - Quotient * Base));
         exit when Quotient = 0;
         Rest := Quotient;
         First := First - 1;
      end loop;
      Append (Text (First .. Text'Last), S, P);
   end Append_Digits;

   procedure Append_Unsigned
     (V : Unsigned_32; S : in out String; P : in out Natural)
   is
      procedure Narrow is new Append_Digits (Unsigned_32);
   begin
      Narrow (V, 10, S, P);
   end Append_Unsigned;

   procedure Append_Unsigned_64
     (V : Unsigned_64; S : in out String; P : in out Natural;
      Base : Unsigned_64 := 10)
   is
      procedure Wide is new Append_Digits (Unsigned_64);
   begin
      Wide (V, Base, S, P);
   end Append_Unsigned_64;

   procedure Start (Negative : Boolean; S : in out String; P : out Natural) is
   begin
      P := 1;
      S (P) := (if Negative then '-' else ' ');
   end Start;

end System.Numerals;
