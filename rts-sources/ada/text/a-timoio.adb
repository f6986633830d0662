with Interfaces;
with System.Fields;

package body Ada.Text_IO.Modular_IO is

   procedure Put
     (Item  : Num;
      Width : Field := Default_Width;
      Base  : Number_Base := Default_Base) is
   begin
      System.Fields.Put_Integer
        (Interfaces.Unsigned_64 (Item), False, Width, Base);
   end Put;

   procedure Put
     (File  : File_Type;
      Item  : Num;
      Width : Field := Default_Width;
      Base  : Number_Base := Default_Base) is
   begin
      Put (Item, Width, Base);
   end Put;

end Ada.Text_IO.Modular_IO;
