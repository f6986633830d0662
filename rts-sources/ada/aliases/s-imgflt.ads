with System.Real_Images;

package System.Img_Flt with Pure is
   procedure Image_Float is new Real_Images.Of_Float (Float);
end System.Img_Flt;
