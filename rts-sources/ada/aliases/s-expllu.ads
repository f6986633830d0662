with System.Powers;
with System.Unsigned_Types;

package System.Exp_LLU with Pure is
   function Exp_Long_Long_Unsigned is
     new Powers.Power (Unsigned_Types.Long_Long_Unsigned, 1, Unsigned_Types."*");
end System.Exp_LLU;
