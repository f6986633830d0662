with System.Images;

package System.Img_Bool with Pure is
   procedure Image_Boolean
     (V : Boolean; S : in out String; P : out Natural)
      renames Images.Of_Boolean;
end System.Img_Bool;
