with Interfaces;
with System.Images;

package System.Img_Enum_32 with Pure is
   procedure Image_Enumeration_32 is
     new Images.Of_Enumeration (Interfaces.Integer_32);
end System.Img_Enum_32;
