--  What the generic packages of Ada.Text_IO share, so that an instance is
--  only a conversion and a call.

with Interfaces;
with System.Real_Numerals;

package System.Fields with Preelaborate is

   procedure Put_Integer
     (Size : Interfaces.Unsigned_64; Negative : Boolean; Width, Base : Natural);

   procedure Put_Real
     (Value : in out Real_Numerals.Decimal; Fore, Aft, Exp : Natural);

   procedure Put_Literal (Image : String; Width : Natural; Lower : Boolean);

end System.Fields;
