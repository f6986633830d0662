with System.Powers;

package System.Exn_Flt with Pure is
   function Exn_Float is new Powers.Real_Power (Float);
end System.Exn_Flt;
