with Ada.Text_IO;

package GNAT.IO with Preelaborate is

   procedure Put (C : Character) renames Ada.Text_IO.Put;
   procedure Put (S : String) renames Ada.Text_IO.Put;
   procedure Put_Line (S : String) renames Ada.Text_IO.Put_Line;
   procedure Put (X : Integer);
   procedure New_Line (Spacing : Positive := 1);

end GNAT.IO;
