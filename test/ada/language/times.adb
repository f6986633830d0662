with Ada.Real_Time; use Ada.Real_Time;
with Ada.Text_IO;   use Ada.Text_IO;

procedure Times is
   Epoch : constant Time := Time_Of (0, Time_Span_Zero);
   Whole : Seconds_Count;
   Rest  : Time_Span;

   procedure Show (Name : String; Span : Time_Span) is
   begin
      Put_Line (Name & Integer'Image (Span / Tick) & ' ' & To_Duration (Span)'Image);
   end Show;

   procedure Show (Name : String; T : Time) is
   begin
      Split (T, Whole, Rest);
      Put_Line (Name & Whole'Image & Integer'Image (Rest / Tick) & ' '
                & Boolean'Image (Time_Of (Whole, Rest) = T));
   end Show;
begin
   Put_Line ("unit" & Long_Float'Image (Time_Unit));
   Show ("tick", Time_Span_Unit);
   Show ("24 ns", Nanoseconds (24));
   Show ("25 ns", Nanoseconds (25));
   Show ("-75 ns", Nanoseconds (-75));
   Show ("3 us", Microseconds (3));
   Show ("7 ms", Milliseconds (7));
   Show ("-2 s", Seconds (-2));
   Show ("1 min", Minutes (1));
   Show ("duration", To_Time_Span (0.123_456_789));
   Show ("sum", abs (-Seconds (1) + 3 * Milliseconds (100) - Milliseconds (10) * 2) / 7);
   Show ("difference", (Milliseconds (5) + Epoch) - (Epoch - Milliseconds (1)));
   Show ("before", Epoch - Milliseconds (1));
   Show ("century", Time_Of (3_155_760_000, -Tick));
   Show ("first", Time_First);
   Show ("last", Time_Last);
   Put_Line (Boolean'Image (Time_Span_First < Time_Span_Zero and Time_Span_Last >= Tick
                            and Clock > Epoch and Time_First <= Epoch));
end Times;
