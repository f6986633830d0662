--  What the ERC32's run time offers beyond the language.

package ERC32 with Preelaborate is

   --  Ends the program, all tasks included, once the console has drained.
   --  Under `erc32 run`, Status becomes the command's exit status.
   procedure Halt (Status : Integer := 0)
     with Import, Convention => C, External_Name => "rts_exit", No_Return;

end ERC32;
