package System.Multiprocessors with Preelaborate is

   type CPU_Range is range 0 .. 1;
   subtype CPU is CPU_Range range 1 .. CPU_Range'Last;

   Not_A_Specific_CPU : constant CPU_Range := 0;

   function Number_Of_CPUs return CPU is (1);

end System.Multiprocessors;
