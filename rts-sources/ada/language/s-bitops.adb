with System.Unsigned_Types; use System.Unsigned_Types;

package body System.Bit_Ops is

   subtype Bytes is Packed_Bytes1 (Natural);

   generic
      with function Operation (Left, Right : Packed_Byte) return Packed_Byte;
   procedure Combine
     (Left   : Address; Llen : Natural;
      Right  : Address; Rlen : Natural;
      Result : Address);

   procedure Combine
     (Left   : Address; Llen : Natural;
      Right  : Address; Rlen : Natural;
      Result : Address)
   is
      A : Bytes with Import, Address => Left;
      B : Bytes with Import, Address => Right;
      C : Bytes with Import, Address => Result;
   begin
      if Llen /= Rlen then
         raise Constraint_Error;
      end if;
      for J in 0 .. (Llen + 7) / 8 - 1 loop
         C (J) := Operation (A (J), B (J));
      end loop;
   end Combine;

   procedure Both is new Combine ("and");
   procedure Either is new Combine ("or");
   procedure Just_One is new Combine ("xor");

   procedure Bit_And
     (Left   : Address; Llen : Natural;
      Right  : Address; Rlen : Natural;
      Result : Address) renames Both;

   procedure Bit_Or
     (Left   : Address; Llen : Natural;
      Right  : Address; Rlen : Natural;
      Result : Address) renames Either;

   procedure Bit_Xor
     (Left   : Address; Llen : Natural;
      Right  : Address; Rlen : Natural;
      Result : Address) renames Just_One;

   procedure Bit_Not (Opnd : Address; Len : Natural; Result : Address) is
      From : Bytes with Import, Address => Opnd;
      To   : Bytes with Import, Address => Result;
   begin
      for J in 0 .. (Len + 7) / 8 - 1 loop
         To (J) := not From (J);
      end loop;
   end Bit_Not;

   function Bit_Eq
     (Left : Address; Llen : Natural; Right : Address; Rlen : Natural)
      return Boolean
   is
      A     : Bytes with Import, Address => Left;
      B     : Bytes with Import, Address => Right;
      Whole : constant Natural := Llen / 8;
      Spare : constant Natural := 8 - Llen mod 8;
   begin
      --  The low bits of a last, partial byte are not part of the array.
      return Llen = Rlen
        and then (for all J in 0 .. Whole - 1 => A (J) = B (J))
        and then (Spare = 8
                  or else (A (Whole) xor B (Whole)) < 2 ** Spare);
   end Bit_Eq;

end System.Bit_Ops;
