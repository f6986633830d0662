with Interfaces;
with System.Real_Images;

package System.Img_Fixed_64 with Pure is
   procedure Image_Fixed64 is new Real_Images.Of_Fixed (Interfaces.Integer_64);
end System.Img_Fixed_64;
