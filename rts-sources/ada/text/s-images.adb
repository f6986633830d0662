with Interfaces;      use Interfaces;
with System.Numerals; use System.Numerals;
with System.Wide_Math;

package body System.Images is
   use System.Unsigned_Types;

   procedure Of_Integer (V : Integer; S : in out String; P : out Natural) is
      Bits : constant Unsigned_32 := Unsigned_32'Mod (V);
   begin
      Start (V < 0, S, P);
      Append_Unsigned ((if V < 0 then -Bits else Bits), S, P);
   end Of_Integer;

   procedure Of_Integer_64
     (V : Long_Long_Integer; S : in out String; P : out Natural) is
   begin
      Start (V < 0, S, P);
      Append_Unsigned_64 (Wide_Math.Magnitude (Integer_64 (V)), S, P);
   end Of_Integer_64;

   procedure Of_Unsigned (V : Unsigned; S : in out String; P : out Natural) is
   begin
      Start (False, S, P);
      Append_Unsigned (Unsigned_32 (V), S, P);
   end Of_Unsigned;

   procedure Of_Unsigned_64
     (V : Long_Long_Unsigned; S : in out String; P : out Natural) is
   begin
      Start (False, S, P);
      Append_Unsigned_64 (Unsigned_64 (V), S, P);
   end Of_Unsigned_64;

   procedure Of_Boolean (V : Boolean; S : in out String; P : out Natural) is
   begin
      P := 0;
      if V then
         Append ("TRUE", S, P);
      else
         Append ("FALSE", S, P);
      end if;
   end Of_Boolean;

   procedure Of_Character (V : Character; S : in out String; P : out Natural)
   is
      --  Codes 0 to 31, then 127 to 159, in three columns each
      Controls : constant String :=
        "NULSOHSTXETXEOTENQACKBELBS HT LF VT FF CR SO SI "
        & "DLEDC1DC2DC3DC4NAKSYNETBCANEM SUBESCFS GS RS US DEL"
        & "      BPHNBH   NELSSAESAHTSHTJVTSPLDPLURI SS2SS3"
        & "DCSPU1PU2STSCCHMW SPAEPASOS   SCICSIST OSCPM APC";

      Code  : constant Natural := Character'Pos (V);
      First : constant Positive :=
        1 + 3 * (if Code < 127 then Code else Code - 127 + 32);
   begin
      P := 0;
      if Code = 173 then
         Append ("SOFT_HYPHEN", S, P);
      elsif Code not in 0 .. 31 | 127 .. 159 then
         Append (''' & V & ''', S, P);
      elsif Controls (First) = ' ' then
         Append ("RESERVED_", S, P);
         Append_Unsigned (Unsigned_32 (Code), S, P);
      else
         Append (Controls (First .. First + 1), S, P);
         if Controls (First + 2) /= ' ' then
            Append (Controls (First + 2 .. First + 2), S, P);
         end if;
      end if;
   end Of_Character;

   procedure Of_Enumeration
     (Pos   : Natural; S : in out String; P : out Natural;
      Names : String; Indexes : Address)
   is
      Starts : array (Natural) of Index with Import, Address => Indexes;
   begin
      P := 0;
      Append (Names (Natural (Starts (Pos)) .. Natural (Starts (Pos + 1)) - 1),
              S, P);
   end Of_Enumeration;

end System.Images;
