package body System.Wide_Math is
   use Interfaces;

   function Top (X : Long) return Long is (Shift_Right (X, 32));
   function Bottom (X : Long) return Long is (X mod 2 ** 32);

   function Magnitude (X : Integer_64) return Long is
     (if X < 0 then -Long'Mod (X) else Long (X));

   function Product (X, Y : Long) return Wide is
      Low    : constant Long := Bottom (X) * Bottom (Y);
      First  : constant Long := Top (X) * Bottom (Y) + Top (Low);
      Second : constant Long := Bottom (X) * Top (Y) + Bottom (First);
   begin
      return (High => Top (X) * Top (Y) + Top (First) + Top (Second),
              Low  => Shift_Left (Second, 32) + Bottom (Low));
   end Product;

   procedure Divide
     (Value : in out Wide; By : Long; Remainder : out Long)
   is
      Rest : Long := Value.High mod By;
      Low  : Long := Value.Low;
   begin
      Value.High := Value.High / By;
      if Rest = 0 then
         Rest := Low mod By;
         Low := Low / By;
      else
         for Bit in 1 .. 64 loop
            Rest := Shift_Left (Rest, 1) + Shift_Right (Low, 63);
            Low := Shift_Left (Low, 1);
            if Rest >= By then
               Rest := Rest - By;
               Low := Low + 1;
            end if;
         end loop;
      end if;
      Value.Low := Low;
      Remainder := Rest;
   end Divide;

end System.Wide_Math;
