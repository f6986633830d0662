--  The elementary functions in double precision, for arguments in their
--  domains. Each reduces its argument to a small range and sums a series.
--  Results are within a few units in the last place.

package System.Elementary with Pure is

   subtype Real is Long_Float;

   function Sqrt (X : Real) return Real
     with Import, Convention => C, External_Name => "sqrt";

   function Exp (X : Real) return Real;
   function Exp_Minus_One (X : Real) return Real;
   function Log (X : Real) return Real;
   function Log_One_Plus (X : Real) return Real;

   --  The sine of X plus so many quarter turns. Accuracy falls once abs X is
   --  above 2.0 ** 26, as RM G.2.4 allows.
   function Sine (X : Real; Quarters : Natural) return Real;

   --  The same for an angle in which Cycle is a whole turn.
   function Sine (X, Cycle : Real; Quarters : Natural) return Real;

   --  The angle of the point (X, Y), which is not the origin.
   function Angle (Y, X : Real) return Real;

end System.Elementary;
