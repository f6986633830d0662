with System.Fields;

package body Ada.Text_IO.Enumeration_IO is

   procedure Put
     (Item  : Enum;
      Width : Field := Default_Width;
      Set   : Type_Set := Default_Setting) is
   begin
      System.Fields.Put_Literal (Enum'Image (Item), Width, Set = Lower_Case);
   end Put;

   procedure Put
     (File  : File_Type;
      Item  : Enum;
      Width : Field := Default_Width;
      Set   : Type_Set := Default_Setting) is
   begin
      Put (Item, Width, Set);
   end Put;

end Ada.Text_IO.Enumeration_IO;
