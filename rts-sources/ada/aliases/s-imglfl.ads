with System.Real_Images;

package System.Img_LFlt with Pure is
   procedure Image_Long_Float is new Real_Images.Of_Float (Long_Float);
   procedure Image_Fixed
     (V : Long_Float; S : in out String; P : out Natural; Aft : Natural)
      renames Real_Images.Of_Odd_Fixed;
end System.Img_LFlt;
