with System.Powers;

package System.Exp_LLI with Pure is
   function Exp_Long_Long_Integer is
     new Powers.Checked_Power (Long_Long_Integer);
end System.Exp_LLI;
