package body Ada.Text_IO with Refined_State => (File_System => null) is

   procedure Put (Item : String) is
   begin
      for C of Item loop
         Put (C);
      end loop;
   end Put;

   procedure Put_Line (Item : String) is
   begin
      Put (Item);
      Put (ASCII.LF);
   end Put_Line;

   procedure New_Line (Spacing : Positive_Count := 1) is
   begin
      for Line in 1 .. Spacing loop
         Put (ASCII.LF);
      end loop;
   end New_Line;

   procedure Put (File : File_Type; Item : Character) is
   begin
      Put (Item);
   end Put;

   procedure Put (File : File_Type; Item : String) is
   begin
      Put (Item);
   end Put;

   procedure Put_Line (File : File_Type; Item : String) is
   begin
      Put_Line (Item);
   end Put_Line;

   procedure New_Line (File : File_Type; Spacing : Positive_Count := 1) is
   begin
      New_Line (Spacing);
   end New_Line;

   procedure Get (Item : out Character) is
      function Next return Character
        with Import, Convention => C, External_Name => "rts_get_char";
   begin
      Item := Next;
   end Get;

   procedure Get_Line (Item : out String; Last : out Natural) is
      C : Character;
   begin
      Last := Item'First - 1;
      while Last < Item'Last loop
         Get (C);
         exit when C = ASCII.LF;
         if C /= ASCII.CR then
            Last := Last + 1;
            Item (Last) := C;
         end if;
      end loop;
   end Get_Line;

end Ada.Text_IO;
