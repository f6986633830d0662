--  The test sends a line, which chooses what runs.

with Ada.Text_IO;
with Arithmetic;
with Failures;
with Functions;
with Images;
with Objects;
with Times;

procedure Main is
   Line : String (1 .. 10);
   Last : Natural;
begin
   Ada.Text_IO.Get_Line (Line, Last);
   if Line (1 .. Last) = "images" then
      Images;
   elsif Line (1 .. Last) = "arithmetic" then
      Arithmetic;
   elsif Line (1 .. Last) = "functions" then
      Functions;
   elsif Line (1 .. Last) = "objects" then
      Objects;
   elsif Line (1 .. Last) = "times" then
      Times;
   else
      Failures (Line (1));
   end if;
end Main;
