with System.Unsigned_Types;

package System.Exp_Mod with Pure is

   --  For a modulus that is not a power of two
   function Exp_Modular
     (Left : Unsigned_Types.Unsigned; Modulus : Unsigned_Types.Unsigned; Right : Natural) return Unsigned_Types.Unsigned;

end System.Exp_Mod;
