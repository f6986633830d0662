with Ada.Text_IO;

package Ada.Long_Float_Text_IO is new Ada.Text_IO.Float_IO (Long_Float);
