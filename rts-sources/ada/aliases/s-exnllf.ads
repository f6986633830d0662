with System.Powers;

package System.Exn_LLF with Pure is
   function Exn_Long_Long_Float is new Powers.Real_Power (Long_Long_Float);
end System.Exn_LLF;
