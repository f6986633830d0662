with System.Real_Images;

package System.Img_LLF with Pure is
   procedure Image_Long_Long_Float is
     new Real_Images.Of_Float (Long_Long_Float);
end System.Img_LLF;
