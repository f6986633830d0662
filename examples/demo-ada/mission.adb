with Ada.Text_IO; use Ada.Text_IO;

package body Mission is

   function Image (Value : Integer) return String is
      Text : constant String := Value'Image;
   begin
      return Text ((if Value < 0 then 1 else 2) .. Text'Last);
   end Image;

   function Hundredths (Value : Integer) return String is
     ((if Value < 0 then "-" else "") & Image (abs Value / 100) & "."
      & Image (abs Value / 10 mod 10) & Image (abs Value mod 10));

   protected body Console is
      procedure Log (Event : String) is
      begin
         Put (Hundredths ((Clock - Epoch) / Milliseconds (10)));
         Put (" s  ");
         Put_Line (Event);
      end Log;
   end Console;

begin
   Put_Line ("ERC32 attitude demo: pointing at 30 degrees");
end Mission;
