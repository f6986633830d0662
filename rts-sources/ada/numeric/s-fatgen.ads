--  The attributes of floating-point types that the compiler leaves to the run
--  time. The work is done in double precision, which holds any Float exactly.

generic
   type T is digits <>;
package System.Fat_Gen with Pure is

   function Truncation (X : T) return T;
   function Floor (X : T) return T;
   function Ceiling (X : T) return T;
   function Rounding (X : T) return T;
   function Unbiased_Rounding (X : T) return T;
   function Machine_Rounding (X : T) return T renames Rounding;
   function Remainder (X, Y : T) return T;

   function Exponent (X : T) return Integer;
   function Scaling (X : T; Adjustment : Integer) return T;
   function Fraction (X : T) return T is (Scaling (X, -Exponent (X)));
   function Compose (Fraction : T; Exponent : Integer) return T;
   function Leading_Part (X : T; Radix_Digits : Integer) return T;
   function Copy_Sign (Value, Sign : T) return T;

   function Succ (X : T) return T;
   function Pred (X : T) return T is (0.0 - Succ (-X));
   function Adjacent (X, Towards : T) return T is
     (if Towards = X then X elsif Towards > X then Succ (X) else Pred (X));

   function Machine (X : T) return T is (X);
   function Model (X : T) return T is (X);
   function Valid (X : not null access T) return Boolean;

   --  The compiler copies an unaligned value through these before 'Valid.
   type S is new String (1 .. T'Size / Character'Size);
   type P is access all S with Storage_Size => 0;

end System.Fat_Gen;
