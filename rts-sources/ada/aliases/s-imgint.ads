with System.Images;

package System.Img_Int with Pure is
   procedure Image_Integer
     (V : Integer; S : in out String; P : out Natural)
      renames Images.Of_Integer;
end System.Img_Int;
