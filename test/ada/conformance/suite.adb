with Ada.Text_IO;

package body Suite is

   function Is_Chosen (Scenario : String) return Boolean is
      Name : constant String := Chosen;
   begin
      return Name (1 .. Scenario'Length) = Scenario
        and then Name (Scenario'Length + 1) = '.';
   end Is_Chosen;

   procedure Sleep_Until (MS : Integer) is
   begin
      delay until At_Time (MS);
   end Sleep_Until;

   procedure Work_Until (MS : Integer) is
   begin
      while Clock < At_Time (MS) loop
         null;
      end loop;
   end Work_Until;

   procedure Sleep_For_Ever is
   begin
      delay until Time_Last;
      Note ("woke from Time_Last");
   end Sleep_For_Ever;

   procedure Note (Event : String) renames Ada.Text_IO.Put_Line;

   package body Actor is
      task body Runner is
      begin
         if Is_Chosen (Scenario) then
            Sleep_Until (Start);
            Script;
         end if;
         Sleep_For_Ever;
      end Runner;
   end Actor;

   package body Witness is
      procedure Script is
      begin
         Note (Event);
      end Script;
   end Witness;

end Suite;
