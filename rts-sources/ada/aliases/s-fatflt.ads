with System.Fat_Gen;

package System.Fat_Flt with Pure is
   package Attr_Float is new Fat_Gen (Float);
end System.Fat_Flt;
