with System.Images;

package System.Img_Char with Pure is
   procedure Image_Character
     (V : Character; S : in out String; P : out Natural)
      renames Images.Of_Character;
   procedure Image_Character_05
     (V : Character; S : in out String; P : out Natural)
      renames Images.Of_Character;
end System.Img_Char;
