with Ada.Integer_Text_IO; use Ada.Integer_Text_IO;
with Ada.Text_IO;         use Ada.Text_IO;

package body Mission is

   procedure Put_Hundredths (Value : Integer) is
   begin
      if Value < 0 then
         Put ('-');
      end if;
      Put (abs Value / 100, Width => 0);
      Put ('.');
      Put (abs Value / 10 mod 10, Width => 0);
      Put (abs Value mod 10, Width => 0);
   end Put_Hundredths;

   procedure Begin_Line (Text : String) is
   begin
      Put_Hundredths ((Clock - Epoch) / Milliseconds (10));
      Put (" s  ");
      Put (Text);
   end Begin_Line;

   protected body Console is
      procedure Report_Angle (Degrees : Float) is
      begin
         Begin_Line ("telemetry  angle ");
         Put_Hundredths (Integer (Float'Truncation (100.0 * Degrees)));
         New_Line;
      end Report_Angle;

      procedure Report_Manoeuvre (Beacons : Natural; Target : Integer) is
      begin
         Begin_Line ("manoeuvre  after" & Beacons'Image & " beacons, new target ");
         Put (Target, Width => 0);
         New_Line;
      end Report_Manoeuvre;

      procedure Report_End is
      begin
         Begin_Line ("mission complete");
         New_Line;
      end Report_End;
   end Console;

begin
   Put_Line ("ERC32 attitude demo: pointing at 30 degrees");
end Mission;
