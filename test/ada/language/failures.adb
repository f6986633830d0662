with Ada.Assertions, Ada.Numerics.Elementary_Functions;
with Ada.Real_Time; use Ada.Real_Time;
with Ada.Text_IO;

procedure Failures (Which : Character) is
   Big     : Integer := Integer'Last with Volatile;
   Long    : Long_Long_Integer := 2 ** 40 with Volatile;
   Pointer : access Integer with Volatile;
   Row     : String (1 .. 3) := "abc";
   Broken  : exception;

   function Blanks (Length : Natural) return String is (1 .. Length => ' ');
begin
   case Which is
      when 'o' => Big := Big + 1;
      when 'i' => Row (Big) := 'x';
      when 'n' => Pointer.all := 1;
      when 'm' => Long := Long * Long;
      when 'p' => Big := Big ** (Big / 2 ** 28);
      when 'r' => raise Broken;
      when 'w' => raise Broken with "part " & Row (2 .. 3);
      when 'c' => raise Program_Error with "told so";
      when 'a' => pragma Assert (Big = 0);
      when 'A' => Ada.Assertions.Assert (Big = 0, "not zero");
      when 's' => Ada.Text_IO.Put (Blanks (Big / 2 ** 20));
      when 't' => delay until Time_Last + Big * Tick;
      when 'd' => Big := Integer (Ada.Numerics.Elementary_Functions.Sqrt (Float (-Big)));
      when others => null;
   end case;
end Failures;
