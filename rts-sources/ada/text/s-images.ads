--  'Image of discrete types. Each procedure leaves the image in S (1 .. P).
--  The compiler expands that of a program's own enumeration types in line.

with System.Unsigned_Types;

package System.Images with Pure is

   procedure Of_Integer (V : Integer; S : in out String; P : out Natural);

   procedure Of_Integer_64
     (V : Long_Long_Integer; S : in out String; P : out Natural);

   procedure Of_Unsigned (V : Unsigned_Types.Unsigned; S : in out String; P : out Natural);

   procedure Of_Unsigned_64
     (V : Unsigned_Types.Long_Long_Unsigned; S : in out String; P : out Natural);

   procedure Of_Boolean (V : Boolean; S : in out String; P : out Natural);

   procedure Of_Character (V : Character; S : in out String; P : out Natural);

   --  Names holds all the literals; the array at Indexes, where each starts.
   generic
      type Index is range <>;
   procedure Of_Enumeration
     (Pos   : Natural; S : in out String; P : out Natural;
      Names : String; Indexes : Address);

end System.Images;
