with System.Powers;

package System.Exp_Int with Pure is
   function Exp_Integer is new Powers.Checked_Power (Integer);
end System.Exp_Int;
