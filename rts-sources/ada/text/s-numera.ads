--  Numbers as text. Each procedure appends to S (1 .. P), which has room.

with Interfaces;

package System.Numerals with Pure is

   procedure Append (Text : String; S : in out String; P : in out Natural);

   --  Digits only. Neither divides, as the routines for that are larger than
   --  these, and few programs have another use for them.
   procedure Append_Unsigned
     (V : Interfaces.Unsigned_32; S : in out String; P : in out Natural);
   procedure Append_Unsigned_64
     (V : Interfaces.Unsigned_64; S : in out String; P : in out Natural;
      Base : Positive := 10);

   --  The start of an image: a minus sign or a blank.
   procedure Start (Negative : Boolean; S : in out String; P : out Natural)
     with Inline;

end System.Numerals;
