private generic
   type Enum is (<>);
package Ada.Text_IO.Enumeration_IO is

   Default_Width   : Field := 0;
   Default_Setting : Type_Set := Upper_Case;

   procedure Put
     (Item  : Enum;
      Width : Field := Default_Width;
      Set   : Type_Set := Default_Setting);

   procedure Put
     (File  : File_Type;
      Item  : Enum;
      Width : Field := Default_Width;
      Set   : Type_Set := Default_Setting);

end Ada.Text_IO.Enumeration_IO;
