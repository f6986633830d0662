with System.Arith_64; use System.Arith_64;

package body System.Arith_32 is

   procedure Scaled_Divide32
     (X, Y, Z : Int32; Q, R : out Int32; Round : Boolean)
   is
      pragma Unsuppress (Range_Check);
      Wide_Q, Wide_R : Int64;
   begin
      Scaled_Divide64 (Int64 (X), Int64 (Y), Int64 (Z), Wide_Q, Wide_R, Round);
      Q := Int32 (Wide_Q);
      R := Int32 (Wide_R);
   end Scaled_Divide32;

end System.Arith_32;
