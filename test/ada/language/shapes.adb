package body Shapes is

   function Make (Big : Boolean) return Shape'Class is
   begin
      if Big then
         return Box'(Side => 2, Height => 3);
      end if;
      return Square'(Side => 5);
   end Make;

end Shapes;
