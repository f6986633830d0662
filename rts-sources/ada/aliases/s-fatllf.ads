with System.Fat_Gen;

package System.Fat_LLF with Pure is
   package Attr_Long_Long_Float is new Fat_Gen (Long_Long_Float);
end System.Fat_LLF;
