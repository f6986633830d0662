with System.Images;

package System.Img_LLI with Pure is
   procedure Image_Long_Long_Integer
     (V : Long_Long_Integer; S : in out String; P : out Natural)
      renames Images.Of_Integer_64;
end System.Img_LLI;
