with System.Images;
with System.Unsigned_Types;

package System.Img_Uns with Pure is
   procedure Image_Unsigned
     (V : Unsigned_Types.Unsigned; S : in out String; P : out Natural)
      renames Images.Of_Unsigned;
end System.Img_Uns;
