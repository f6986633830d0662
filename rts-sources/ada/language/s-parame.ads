--  Sizes that the compiler uses when it lays out a task.

package System.Parameters with Pure is

   type Size_Type is range -2 ** 31 .. 2 ** 31 - 1;

   Unspecified_Size : constant Size_Type := Size_Type'First;

   --  For a task without Storage_Size
   Default_Stack_Size : constant Size_Type := 4 * 1024;


   function Adjust_Storage_Size (Size : Size_Type) return Size_Type is
     (if Size = Unspecified_Size then Default_Stack_Size else Size);

end System.Parameters;
