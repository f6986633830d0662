--  'Image of real types. Each procedure leaves the image in S (1 .. P).

package System.Real_Images with Pure is

   generic
      type Number is digits <>;
   procedure Of_Float
     (V : Number; S : in out String; P : out Natural; Digs : Natural);

   --  V counts a small of Num / Den.
   generic
      type Number is range <>;
   procedure Of_Fixed
     (V        : Number; S : in out String; P : out Natural;
      Num, Den : Number; For0, Aft0 : Natural);

   --  For a small that has no such form.
   procedure Of_Odd_Fixed
     (V : Long_Float; S : in out String; P : out Natural; Aft : Natural);

   generic
      type Number is range <>;
   procedure Of_Decimal
     (V : Number; S : in out String; P : out Natural; Scale : Integer);

end System.Real_Images;
