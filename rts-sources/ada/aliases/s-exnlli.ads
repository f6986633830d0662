with System.Powers;

package System.Exn_LLI with Pure is
   function Exn_Long_Long_Integer is new Powers.Power (Long_Long_Integer, 1);
end System.Exn_LLI;
