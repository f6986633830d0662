with Interfaces;
with System.Images;

package System.Img_Enum_8 with Pure is
   procedure Image_Enumeration_8 is
     new Images.Of_Enumeration (Interfaces.Integer_8);
end System.Img_Enum_8;
