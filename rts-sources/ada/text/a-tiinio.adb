with Interfaces;
with System.Fields;
with System.Wide_Math;

package body Ada.Text_IO.Integer_IO is

   procedure Put
     (Item  : Num;
      Width : Field := Default_Width;
      Base  : Number_Base := Default_Base) is
   begin
      System.Fields.Put_Integer
        (System.Wide_Math.Magnitude (Interfaces.Integer_64 (Item)),
         Item < 0, Width, Base);
   end Put;

   procedure Put
     (File  : File_Type;
      Item  : Num;
      Width : Field := Default_Width;
      Base  : Number_Base := Default_Base) is
   begin
      Put (Item, Width, Base);
   end Put;

end Ada.Text_IO.Integer_IO;
