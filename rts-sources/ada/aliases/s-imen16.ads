with Interfaces;
with System.Images;

package System.Img_Enum_16 with Pure is
   procedure Image_Enumeration_16 is
     new Images.Of_Enumeration (Interfaces.Integer_16);
end System.Img_Enum_16;
