--  The secondary stack, on which a function returns a value whose size its
--  caller does not know, such as a String.
--
--  A task with Secondary_Stack_Size has its own in its task object. Any other
--  task or handler takes one from a pool when it first needs it. The build
--  makes that pool large enough for all of them, and it is linked only if
--  some function uses a secondary stack.

with System.Parameters;
with System.Storage_Elements;

package System.Secondary_Stack with Preelaborate is

   type SS_Stack (Size : Parameters.Size_Type) is limited private;
   type SS_Stack_Ptr is access all SS_Stack;
   pragma No_Strict_Aliasing (SS_Stack_Ptr);

   type Mark_Id is private;

   --  Raises Storage_Error if the stack is full.
   procedure SS_Allocate (Addr : out Address; Storage_Size : Storage_Elements.Storage_Count);

   function SS_Mark return Mark_Id;
   procedure SS_Release (M : Mark_Id);

private

   SS_Pool : Integer;  --  the compiler names it as the storage pool

   --  The binder sets this to the size of its own pool, which is empty.
   Binder_Pool_Size : Natural
     with Export, External_Name => "__gnat_binder_ss_count";

   type Mark_Id is new Parameters.Size_Type;

   type Memory is array (Parameters.Size_Type range <>) of Storage_Elements.Storage_Element
     with Alignment => 8;

   --  ada.inc has the same layout.
   type SS_Stack (Size : Parameters.Size_Type) is limited record
      Used  : Parameters.Size_Type := 0;
      Bytes : Memory (1 .. Size);
   end record;

end System.Secondary_Stack;
