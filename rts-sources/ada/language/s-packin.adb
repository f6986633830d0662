package body System.Packing is
   use System.Unsigned_Types;

   type Bytes is array (Natural) of Short_Short_Unsigned;

   --  The part of a component that lies in one byte
   type Piece is record
      Index    : Natural;               --  of the byte
      Width    : Positive;
      Mask     : Short_Short_Unsigned;  --  that many ones
      In_Byte  : Natural;               --  how far up it is in the byte
      In_Value : Natural;               --  and in the component
   end record;

   --  The piece that follows the first Done bits of component N.
   function Next_Piece
     (N, Done : Natural; Bits : Positive; Reversed : Boolean) return Piece
   is
      First   : constant Natural := N * Bits + Done;
      Skipped : constant Natural := First mod 8;
      Width   : constant Positive := Integer'Min (8 - Skipped, Bits - Done);
   begin
      return (Index    => First / 8,
              Width    => Width,
              Mask     => Shift_Right (16#FF#, 8 - Width),
              In_Byte  => (if Reversed then Skipped else 8 - Skipped - Width),
              In_Value => (if Reversed then Done else Bits - Done - Width));
   end Next_Piece;

   function Get
     (Arr : Address; N : Natural; Bits : Positive; Reversed : Boolean)
      return Long_Long_Unsigned
   is
      Memory : Bytes with Import, Address => Arr;
      Done   : Natural := 0;
      P      : Piece;
      Part   : Short_Short_Unsigned;
      Value  : Long_Long_Unsigned := 0;
   begin
      while Done < Bits loop
         P := Next_Piece (N, Done, Bits, Reversed);
         Part := Shift_Right (Memory (P.Index), P.In_Byte) and P.Mask;
         Value := Value or Shift_Left (Long_Long_Unsigned (Part), P.In_Value);
         Done := Done + P.Width;
      end loop;
      return Value;
   end Get;

   procedure Set
     (Arr   : Address; N : Natural; Bits : Positive; Reversed : Boolean;
      Value : Long_Long_Unsigned)
   is
      Memory : Bytes with Import, Address => Arr;
      Done   : Natural := 0;
      P      : Piece;
      Part   : Short_Short_Unsigned;
   begin
      while Done < Bits loop
         P := Next_Piece (N, Done, Bits, Reversed);
         Part := Short_Short_Unsigned'Mod (Shift_Right (Value, P.In_Value));
         Memory (P.Index) :=
           (Memory (P.Index) and not Shift_Left (P.Mask, P.In_Byte))
           or Shift_Left (Part and P.Mask, P.In_Byte);
         Done := Done + P.Width;
      end loop;
   end Set;

end System.Packing;
