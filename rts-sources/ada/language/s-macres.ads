--  How programs for GNAT's bare-board run times end, usually from their
--  last-chance handler.

package System.Machine_Reset is

   --  As ERC32.Halt (0).
   procedure Stop with No_Return;

end System.Machine_Reset;
