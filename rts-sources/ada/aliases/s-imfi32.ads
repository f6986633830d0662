with Interfaces;
with System.Real_Images;

package System.Img_Fixed_32 with Pure is
   procedure Image_Fixed32 is new Real_Images.Of_Fixed (Interfaces.Integer_32);
end System.Img_Fixed_32;
