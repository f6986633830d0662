--  RM D.8. Times and spans are 64-bit counts of the processor's cycles, and
--  the epoch is the start of the kernel. Conversions round to nearest.

with System.Configuration;

--  SPARK programs name the clock's state in their contracts.
package Ada.Real_Time with
  Preelaborate,
  Abstract_State => (Clock_Time with Synchronous),
  Initializes    => Clock_Time
is

   type Time is private;
   Time_First : constant Time;
   Time_Last  : constant Time;
   Time_Unit  : constant := 1.0 / System.Configuration.Clock_Hz;

   type Time_Span is private;
   Time_Span_First : constant Time_Span;
   Time_Span_Last  : constant Time_Span;
   Time_Span_Zero  : constant Time_Span;
   Time_Span_Unit  : constant Time_Span;

   Tick : constant Time_Span;
   function Clock return Time with Volatile_Function, Global => Clock_Time;

   function "+" (Left : Time; Right : Time_Span) return Time with Inline;
   function "+" (Left : Time_Span; Right : Time) return Time with Inline;
   function "-" (Left : Time; Right : Time_Span) return Time with Inline;
   function "-" (Left : Time; Right : Time) return Time_Span with Inline;

   function "<"  (Left, Right : Time) return Boolean;
   function "<=" (Left, Right : Time) return Boolean;
   function ">"  (Left, Right : Time) return Boolean;
   function ">=" (Left, Right : Time) return Boolean;

   function "+" (Left, Right : Time_Span) return Time_Span;
   function "-" (Left, Right : Time_Span) return Time_Span;
   function "-" (Right : Time_Span) return Time_Span;
   function "abs" (Right : Time_Span) return Time_Span;

   function "*" (Left : Time_Span; Right : Integer) return Time_Span
     with Inline;
   function "*" (Left : Integer; Right : Time_Span) return Time_Span
     with Inline;
   function "/" (Left, Right : Time_Span) return Integer with Inline;
   function "/" (Left : Time_Span; Right : Integer) return Time_Span
     with Inline;

   function "<"  (Left, Right : Time_Span) return Boolean;
   function "<=" (Left, Right : Time_Span) return Boolean;
   function ">"  (Left, Right : Time_Span) return Boolean;
   function ">=" (Left, Right : Time_Span) return Boolean;

   function To_Duration (TS : Time_Span) return Duration;
   function To_Time_Span (D : Duration) return Time_Span;

   function Nanoseconds  (NS : Integer) return Time_Span with Inline;
   function Microseconds (US : Integer) return Time_Span with Inline;
   function Milliseconds (MS : Integer) return Time_Span with Inline;
   function Seconds      (S  : Integer) return Time_Span with Inline;
   function Minutes      (M  : Integer) return Time_Span with Inline;

   type Seconds_Count is range -2 ** 63 .. 2 ** 63 - 1;

   procedure Split (T : Time; SC : out Seconds_Count; TS : out Time_Span);
   function Time_Of (SC : Seconds_Count; TS : Time_Span) return Time;

private

   type Time is range -2 ** 63 .. 2 ** 63 - 1;
   type Time_Span is range -2 ** 63 .. 2 ** 63 - 1;

   Time_First : constant Time := Time'First;
   Time_Last  : constant Time := Time'Last;

   Time_Span_First : constant Time_Span := Time_Span'First;
   Time_Span_Last  : constant Time_Span := Time_Span'Last;
   Time_Span_Zero  : constant Time_Span := 0;
   Time_Span_Unit  : constant Time_Span := 1;
   Tick            : constant Time_Span := 1;

   pragma Import (C, Clock, "rts_clock");

   pragma Import (Intrinsic, "<");
   pragma Import (Intrinsic, "<=");
   pragma Import (Intrinsic, ">");
   pragma Import (Intrinsic, ">=");
   pragma Import (Intrinsic, "abs");

end Ada.Real_Time;
