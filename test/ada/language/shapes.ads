package Shapes is

   type Shape is abstract tagged null record;
   function Area (S : Shape) return Integer is abstract;
   function Name (S : Shape) return String is ("shape");

   type Square is new Shape with record
      Side : Integer;
   end record;
   overriding function Area (S : Square) return Integer is (S.Side ** 2);

   type Box is new Square with record
      Height : Integer;
   end record;
   overriding function Area (B : Box) return Integer is
     (2 * Square (B).Area + 4 * B.Side * B.Height);
   overriding function Name (B : Box) return String is ("box");

   function Make (Big : Boolean) return Shape'Class;

end Shapes;
