--  Operations on whole packed arrays of over 64 bits. Lengths are in bits.

package System.Bit_Ops with Preelaborate is

   procedure Bit_And
     (Left   : Address; Llen : Natural;
      Right  : Address; Rlen : Natural;
      Result : Address);

   procedure Bit_Or
     (Left   : Address; Llen : Natural;
      Right  : Address; Rlen : Natural;
      Result : Address);

   procedure Bit_Xor
     (Left   : Address; Llen : Natural;
      Right  : Address; Rlen : Natural;
      Result : Address);

   procedure Bit_Not (Opnd : Address; Len : Natural; Result : Address);

   function Bit_Eq
     (Left : Address; Llen : Natural; Right : Address; Rlen : Natural)
      return Boolean;

end System.Bit_Ops;
