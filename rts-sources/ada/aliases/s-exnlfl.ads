with System.Powers;

package System.Exn_LFlt with Pure is
   function Exn_Long_Float is new Powers.Real_Power (Long_Float);
end System.Exn_LFlt;
