with Interfaces;
with System.Fields;
with System.Real_Numerals; use System.Real_Numerals;

package body Ada.Text_IO.Fixed_IO is

   procedure Put
     (Item : Num;
      Fore : Field := Default_Fore;
      Aft  : Field := Default_Aft;
      Exp  : Field := Default_Exp)
   is
      Value : Decimal;
   begin
      From_Fixed (Interfaces.Integer_64'Integer_Value (Item),
                  Num'Small_Numerator, Num'Small_Denominator, Value);
      System.Fields.Put_Real (Value, Fore, Aft, Exp);
   end Put;

   procedure Put
     (File : File_Type;
      Item : Num;
      Fore : Field := Default_Fore;
      Aft  : Field := Default_Aft;
      Exp  : Field := Default_Exp) is
   begin
      Put (Item, Fore, Aft, Exp);
   end Put;

end Ada.Text_IO.Fixed_IO;
