with Interfaces;
with System.Real_Images;

package System.Img_Decimal_32 with Pure is
   procedure Image_Decimal32 is
     new Real_Images.Of_Decimal (Interfaces.Integer_32);
end System.Img_Decimal_32;
