with System.Powers;
with System.Unsigned_Types;

package System.Exp_Uns with Pure is
   function Exp_Unsigned is
     new Powers.Power (Unsigned_Types.Unsigned, 1, Unsigned_Types."*");
end System.Exp_Uns;
