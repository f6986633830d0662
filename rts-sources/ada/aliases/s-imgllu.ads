with System.Images;
with System.Unsigned_Types;

package System.Img_LLU with Pure is
   procedure Image_Long_Long_Unsigned
     (V : Unsigned_Types.Long_Long_Unsigned;
      S : in out String; P : out Natural)
      renames Images.Of_Unsigned_64;
end System.Img_LLU;
