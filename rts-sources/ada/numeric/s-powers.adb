package body System.Powers is

   function Power (Left : Number; Right : Natural) return Number is
      Result : Number := One;
      Square : Number := Left;
      Rest   : Natural := Right;
   begin
      loop
         if Rest mod 2 = 1 then
            Result := Result * Square;
         end if;
         Rest := Rest / 2;
         exit when Rest = 0;  --  before a square that might overflow in vain
         Square := Square * Square;
      end loop;
      return Result;
   end Power;

   function Checked_Power (Left : Number; Right : Natural) return Number is
      function Times (A, B : Number) return Number is
         pragma Unsuppress (Overflow_Check);
      begin
         return A * B;
      end Times;

      function Compute is new Power (Number, 1, Times);
   begin
      return Compute (Left, Right);
   end Checked_Power;

   function Real_Power (Left : Number; Right : Integer) return Number is
      function Compute is new Power (Long_Float, 1.0);
      Base : constant Long_Float := Long_Float (Left);
   begin
      return Number (if Right >= 0 then Compute (Base, Right)
                     else 1.0 / (Compute (Base, -(Right + 1)) * Base));
   end Real_Power;

end System.Powers;
