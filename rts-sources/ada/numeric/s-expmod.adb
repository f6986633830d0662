with System.Powers;

package body System.Exp_Mod is
   use System.Unsigned_Types;

   function Exp_Modular
     (Left : Unsigned; Modulus : Unsigned; Right : Natural) return Unsigned
   is
      subtype Long is Long_Long_Unsigned;

      function Times (A, B : Unsigned) return Unsigned is
        (Unsigned (Long (A) * Long (B) mod Long (Modulus)));

      function Compute is new Powers.Power (Unsigned, 1, Times);
   begin
      return Compute (Left, Right);
   end Exp_Modular;

end System.Exp_Mod;
