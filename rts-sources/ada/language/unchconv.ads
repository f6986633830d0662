--  Ada 83's name for Ada.Unchecked_Conversion

generic
   type Source (<>) is limited private;
   type Target (<>) is limited private;
function Unchecked_Conversion (S : Source) return Target;

pragma Pure (Unchecked_Conversion);
pragma Import (Intrinsic, Unchecked_Conversion);
