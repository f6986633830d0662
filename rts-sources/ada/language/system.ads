--  The ERC32 as the compiler sees it. These pragmas bind every unit of a
--  program, so the compiler itself refuses what the run time cannot do.

pragma Profile (Ravenscar);

--  An exception is handled in the subprogram that raises it, or goes to the
--  last-chance handler.
pragma Restrictions (No_Exception_Propagation);
pragma Restrictions (No_Exception_Registration);
pragma Restrictions (No_Finalization);
pragma Restrictions (No_Implicit_Dynamic_Code);
pragma Restrictions (No_Streams);

package System with Pure, No_Elaboration_Code_All is

   type Name is (ERC32);
   System_Name : constant Name := ERC32;

   Min_Int               : constant := -2 ** 63;
   Max_Int               : constant := 2 ** 63 - 1;
   Max_Binary_Modulus    : constant := 2 ** 64;
   Max_Nonbinary_Modulus : constant := 2 ** 32 - 1;
   Max_Base_Digits       : constant := Long_Long_Float'Digits;
   Max_Digits            : constant := Long_Long_Float'Digits;
   Max_Mantissa          : constant := 63;
   Fine_Delta            : constant := 2.0 ** (-Max_Mantissa);

   --  There is no Ada.Calendar. For the real clock, see Ada.Real_Time.Tick.
   Tick : constant := 0.0;

   type Address is private with Preelaborable_Initialization;
   Null_Address : constant Address;

   Storage_Unit : constant := 8;
   Word_Size    : constant := 32;
   Memory_Size  : constant := 2 ** 32;

   function "<"  (Left, Right : Address) return Boolean
     with Import, Convention => Intrinsic;
   function "<=" (Left, Right : Address) return Boolean
     with Import, Convention => Intrinsic;
   function ">"  (Left, Right : Address) return Boolean
     with Import, Convention => Intrinsic;
   function ">=" (Left, Right : Address) return Boolean
     with Import, Convention => Intrinsic;
   function "="  (Left, Right : Address) return Boolean
     with Import, Convention => Intrinsic;

   type Bit_Order is (High_Order_First, Low_Order_First);
   Default_Bit_Order : constant Bit_Order := High_Order_First;

   --  Priority 240 + N masks interrupt levels 1 to N.
   Max_Priority           : constant Positive := 240;
   Max_Interrupt_Priority : constant Positive := 255;

   subtype Any_Priority       is Integer range 0 .. 255;
   subtype Priority           is Any_Priority range 0 .. 240;
   subtype Interrupt_Priority is Any_Priority range 241 .. 255;

   Default_Priority : constant Priority := 120;

private

   type Address is mod Memory_Size;
   Null_Address : constant Address := 0;

   --  The compiler reads these from the text of this file, one to a line.

   Always_Compatible_Rep     : constant Boolean := True;
   Atomic_Sync_Default       : constant Boolean := False;
   Backend_Divide_Checks     : constant Boolean := False;
   Backend_Overflow_Checks   : constant Boolean := True;
   Command_Line_Args         : constant Boolean := False;
   Configurable_Run_Time     : constant Boolean := True;
   Denorm                    : constant Boolean := True;
   Duration_32_Bits          : constant Boolean := False;
   Exit_Status_Supported     : constant Boolean := True;
   Frontend_Exceptions       : constant Boolean := False;
   Machine_Overflows         : constant Boolean := False;
   Machine_Rounds            : constant Boolean := True;
   Preallocated_Stacks       : constant Boolean := True;
   Signed_Zeros              : constant Boolean := True;
   Stack_Check_Default       : constant Boolean := False;
   Stack_Check_Limits        : constant Boolean := False;
   Stack_Check_Probes        : constant Boolean := False;
   Support_Aggregates        : constant Boolean := True;
   Support_Composite_Assign  : constant Boolean := True;
   Support_Composite_Compare : constant Boolean := True;
   Support_Long_Shifts       : constant Boolean := True;
   Suppress_Standard_Library : constant Boolean := True;
   Use_Ada_Main_Program_Name : constant Boolean := False;
   ZCX_By_Default            : constant Boolean := True;

end System;
