with System.Powers;

package System.Exn_Int with Pure is
   function Exn_Integer is new Powers.Power (Integer, 1);
end System.Exn_Int;
