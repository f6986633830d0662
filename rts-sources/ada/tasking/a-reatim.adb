with Ada.Unchecked_Conversion;
with Interfaces; use Interfaces;
with System.Arith_64;

package body Ada.Real_Time with Refined_State => (Clock_Time => null) is
   pragma Unsuppress (Division_Check);
   pragma Unsuppress (Overflow_Check);
   pragma Unsuppress (Range_Check);

   Hz      : constant := System.Configuration.Clock_Hz;
   Billion : constant := 1_000_000_000;  --  Duration counts nanoseconds

   --  The operators declared for Time and Time_Span hide the predefined ones.
   subtype Count is Integer_64;

   function Signed is new Ada.Unchecked_Conversion (Unsigned_64, Count);

   --  Y fits in 32 bits. A checked product is a call that the compiler cannot
   --  see through, so it is kept for the rare X that needs one.
   function Product (X, Y : Count) return Count is
     (if X in -2 ** 31 .. 2 ** 31
      then Signed (Unsigned_64'Mod (X) * Unsigned_64'Mod (Y)) else X * Y)
     with Inline_Always;

   function "+" (Left : Time; Right : Time_Span) return Time is
     (Time (Count (Left) + Count (Right)));

   function "+" (Left : Time_Span; Right : Time) return Time is (Right + Left);

   function "-" (Left : Time; Right : Time_Span) return Time is
     (Time (Count (Left) - Count (Right)));

   function "-" (Left : Time; Right : Time) return Time_Span is
     (Time_Span (Count (Left) - Count (Right)));

   function "+" (Left, Right : Time_Span) return Time_Span is
     (Time_Span (Count (Left) + Count (Right)));

   function "-" (Left, Right : Time_Span) return Time_Span is
     (Time_Span (Count (Left) - Count (Right)));

   function "-" (Right : Time_Span) return Time_Span is
     (Time_Span (-Count (Right)));

   function "*" (Left : Time_Span; Right : Integer) return Time_Span is
     (Time_Span (Product (Count (Left), Count (Right))));

   function "*" (Left : Integer; Right : Time_Span) return Time_Span is
     (Right * Left);

   function "/" (Left, Right : Time_Span) return Integer is
     (Integer (Count (Left) / Count (Right)));

   function "/" (Left : Time_Span; Right : Integer) return Time_Span is
     (Time_Span (Count (Left) / Count (Right)));

   --  Value * Times / Over. The last two are constants, so where one divides
   --  the other only a multiplication is left in the code.
   function Scaled (Value, Times, Over : Count) return Count
     with Inline_Always;

   function Scaled (Value, Times, Over : Count) return Count is
      Quotient, Remainder : Count;
   begin
      if Times mod Over = 0 then
         return Product (Value, Times / Over);
      end if;
      System.Arith_64.Scaled_Divide64
        (Value, Times, Over, Quotient, Remainder, Round => True);
      return Quotient;
   end Scaled;

   function To_Duration (TS : Time_Span) return Duration is
     (Duration'Fixed_Value (Scaled (Count (TS), Billion, Hz)));

   function To_Time_Span (D : Duration) return Time_Span is
     (Time_Span (Scaled (Count'Integer_Value (D), Hz, Billion)));

   function Nanoseconds (NS : Integer) return Time_Span is
     (Time_Span (Scaled (Count (NS), Hz, Billion)));

   function Microseconds (US : Integer) return Time_Span is
     (Time_Span (Scaled (Count (US), Hz, 1_000_000)));

   function Milliseconds (MS : Integer) return Time_Span is
     (Time_Span (Scaled (Count (MS), Hz, 1_000)));

   function Seconds (S : Integer) return Time_Span is
     (Time_Span (Product (Count (S), Hz)));

   function Minutes (M : Integer) return Time_Span is
     (Seconds (60) * M);

   procedure Split (T : Time; SC : out Seconds_Count; TS : out Time_Span) is
      Whole : constant Count := Count (T) / Hz;
      Rest  : constant Count := Count (T) rem Hz;
   begin
      SC := Seconds_Count (if Rest < 0 then Whole - 1 else Whole);
      TS := Time_Span (if Rest < 0 then Rest + Hz else Rest);
   end Split;

   function Time_Of (SC : Seconds_Count; TS : Time_Span) return Time is
      Whole : constant Count := Count (SC) + Count (TS) / Hz;
      Rest  : constant Count := Count (TS) rem Hz;

      --  With a second moved from Whole to Rest, only the sum can overflow.
      Spare : constant Count :=
        (if Whole > 0 then 1 elsif Whole < 0 then -1 else 0);
   begin
      return Time ((Whole - Spare) * Hz + (Rest + Spare * Hz));
   end Time_Of;

end Ada.Real_Time;
