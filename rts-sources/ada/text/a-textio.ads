--  Text on the console, UART A. There are no files, pages or columns.
--  Output is not buffered or locked: a task that is preempted in the middle
--  of a line may see it split.
--
--  Integer_IO, Modular_IO, Float_IO, Fixed_IO, Decimal_IO and Enumeration_IO
--  are in files of their own, which the compiler loads when they are named.

package Ada.Text_IO with
  Preelaborate, Abstract_State => File_System, Initializes => File_System
is

   type File_Type is limited private;

   function Standard_Output return File_Type;
   function Standard_Error return File_Type renames Standard_Output;
   function Current_Output return File_Type renames Standard_Output;

   type Count is range 0 .. Natural'Last;
   subtype Positive_Count is Count range 1 .. Count'Last;

   subtype Field is Integer range 0 .. 255;
   subtype Number_Base is Integer range 2 .. 16;
   type Type_Set is (Lower_Case, Upper_Case);

   procedure Put (Item : Character)
     with Import, Convention => C, External_Name => "rts_put_char";
   procedure Put (Item : String);
   procedure Put_Line (Item : String);
   procedure New_Line (Spacing : Positive_Count := 1);
   procedure Flush is null;

   procedure Put (File : File_Type; Item : Character);
   procedure Put (File : File_Type; Item : String);
   procedure Put_Line (File : File_Type; Item : String);
   procedure New_Line (File : File_Type; Spacing : Positive_Count := 1);
   procedure Flush (File : File_Type) is null;

   --  These poll the UART, so tasks of lower priority do not run meanwhile.
   --  Get gives line ends too.
   procedure Get (Item : out Character);
   procedure Get_Immediate (Item : out Character) renames Get;
   procedure Get_Line (Item : out String; Last : out Natural);

private

   type File_Type is null record;

   function Standard_Output return File_Type is (null record);

end Ada.Text_IO;
