with Ada.Numerics.Generic_Elementary_Functions;

package Ada.Numerics.Long_Elementary_Functions is
  new Ada.Numerics.Generic_Elementary_Functions (Long_Float);

pragma Pure (Long_Elementary_Functions);
