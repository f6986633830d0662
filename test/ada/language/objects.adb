--  Its output is what GNAT's own run time prints.

with Ada.Tags;                use Ada.Tags;
with Ada.Text_IO;             use Ada.Text_IO;
with Shapes;                  use Shapes;
with System.Address_To_Access_Conversions;
with System.Storage_Elements; use System.Storage_Elements;

procedure Objects is
   package Pointers is new System.Address_To_Access_Conversions (Integer);

   Numbers : array (1 .. 3) of aliased Integer := (10, 20, 30);
   Stop    : exception;

   function Reversed (S : String) return String is
      Result : String (S'Range);
   begin
      for J in S'Range loop
         Result (S'Last - J + S'First) := S (J);
      end loop;
      return Result;
   end Reversed;
begin
   for Big in Boolean loop
      declare
         S    : constant Shape'Class := Make (Big);
         Copy : Shape'Class := S;
      begin
         Copy := S;
         Put_Line (S.Name & S.Area'Image & ' ' & Expanded_Name (S'Tag) & ' '
                   & External_Tag (Parent_Tag (S'Tag)) & ' '
                   & Boolean'Image (S in Box'Class) & Boolean'Image (S in Square'Class)
                   & Boolean'Image (Copy = Make (True)));
      end;
   end loop;

   for Round in 1 .. 500 loop
      if Reversed (Reversed ("secondary") & Round'Image) = "005 secondary" then
         Put_Line (Reversed ("desaeler"));
      end if;
   end loop;

   Put_Line (Pointers.To_Pointer (Numbers'Address + 8).all'Image
             & Storage_Offset'Image (Numbers (1)'Address - Numbers (3)'Address)
             & Storage_Offset'Image (Numbers (2)'Address mod 4));

   for Index in 2 .. 5 loop
      begin
         if Index = 5 then
            raise Stop;
         end if;
         Put_Line (Numbers (Index)'Image);
      exception
         when Constraint_Error => Put_Line ("out of range");
         when Stop             => Put_Line ("stopped");
      end;
   end loop;
end Objects;
