with System.Fat_Gen;

package System.Fat_LFlt with Pure is
   package Attr_Long_Float is new Fat_Gen (Long_Float);
end System.Fat_LFlt;
