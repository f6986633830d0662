package body GNAT.IO is

   procedure Put (X : Integer) is
      Text : constant String := Integer'Image (X);
   begin
      Put (Text ((if X < 0 then 1 else 2) .. Text'Last));
   end Put;

   procedure New_Line (Spacing : Positive := 1) is
   begin
      Ada.Text_IO.New_Line (Ada.Text_IO.Count (Spacing));
   end New_Line;

end GNAT.IO;
