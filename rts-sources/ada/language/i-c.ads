--  The types of C. The conversions of strings are left out.

package Interfaces.C with Pure, No_Elaboration_Code_All is

   CHAR_BIT  : constant := 8;
   SCHAR_MIN : constant := -128;
   SCHAR_MAX : constant := 127;
   UCHAR_MAX : constant := 255;

   type signed_char is range SCHAR_MIN .. SCHAR_MAX with Size => CHAR_BIT;
   type short       is new Short_Integer;
   type int         is new Integer;
   type long        is new Long_Integer;
   type long_long   is new Long_Long_Integer;
   type ptrdiff_t   is new Integer;

   type unsigned_char      is mod 2 ** 8 with Size => CHAR_BIT;
   type unsigned_short     is mod 2 ** 16;
   type unsigned           is mod 2 ** 32;
   type unsigned_long      is mod 2 ** 32;
   type unsigned_long_long is mod 2 ** 64;
   type size_t             is mod 2 ** 32;

   subtype plain_char is unsigned_char;

   type C_bool  is new Boolean with Convention => C;
   type C_float is new Float;
   type double  is new Long_Float;

   type char is new Character;
   nul : constant char := char'First;

   type char_array is array (size_t range <>) of aliased char
     with Component_Size => CHAR_BIT;

   function To_C (Item : Character) return char is (char (Item));
   function To_Ada (Item : char) return Character is (Character (Item));

end Interfaces.C;
