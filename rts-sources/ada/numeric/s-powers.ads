--  The "**" operator, by repeated squaring. The compiler looks for a package
--  of its own for each type: Exp_ ones check for overflow, Exn_ ones do not.

package System.Powers with Pure is

   generic
      type Number is private;
      One : Number;
      with function "*" (Left, Right : Number) return Number is <>;
   function Power (Left : Number; Right : Natural) return Number;

   generic
      type Number is range <>;
   function Checked_Power (Left : Number; Right : Natural) return Number;

   generic
      type Number is digits <>;
   function Real_Power (Left : Number; Right : Integer) return Number;

end System.Powers;
