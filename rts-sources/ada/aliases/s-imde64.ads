with Interfaces;
with System.Real_Images;

package System.Img_Decimal_64 with Pure is
   procedure Image_Decimal64 is
     new Real_Images.Of_Decimal (Interfaces.Integer_64);
end System.Img_Decimal_64;
