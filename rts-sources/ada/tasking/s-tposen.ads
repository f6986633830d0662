--  Protected objects with an entry. The operations are in entries.s.

package System.Tasking.Protected_Objects.Single_Entry with Preelaborate is

   type Protection_Entry is limited private;
   type Protection_Entry_Access is access all Protection_Entry;

   type Entry_Body_Access is access constant Entry_Body;

   procedure Initialize_Protection_Entry
     (Object           : Protection_Entry_Access;
      Ceiling_Priority : Integer;
      Compiler_Info    : Address;
      Entry_Body       : Entry_Body_Access);

   procedure Lock_Entry (Object : Protection_Entry_Access)
     with Import, Convention => C, External_Name => "rts_lock";
   procedure Lock_Read_Only_Entry (Object : Protection_Entry_Access)
     renames Lock_Entry;

   --  Ends a function, which cannot have changed the barrier.
   procedure Unlock_Entry (Object : Protection_Entry_Access)
     with Import, Convention => C, External_Name => "rts_unlock";

   --  Ends a procedure.
   procedure Service_Entry (Object : Protection_Entry_Access)
     with Import, Convention => C, External_Name => "rts_ada_service_entry";

   procedure Protected_Single_Entry_Call
     (Object : Protection_Entry_Access; Uninterpreted_Data : Address)
     with Import, Convention => C, External_Name => "rts_ada_entry_call";

   function Protected_Count_Entry (Object : Protection_Entry) return Natural;

   function Protected_Single_Entry_Caller
     (Object : Protection_Entry) return Task_Id;

private

   --  entries.s has the same layout.
   type Protection_Entry is limited record
      Descriptor : Kernel.Object_Descriptor;
      Enclosing  : Address;  --  the whole protected object
      Barrier    : Address;
      Action     : Address;
      Caller     : Task_Id;  --  of the latest call
      Is_Open    : Boolean;  --  the barrier, as the kernel reads it
   end record;
   pragma No_Component_Reordering (Protection_Entry);

   function Protected_Count_Entry (Object : Protection_Entry) return Natural is
     (Boolean'Pos (Object.Descriptor (Kernel.Waiter_Word) /= Null_Address));

   function Protected_Single_Entry_Caller
     (Object : Protection_Entry) return Task_Id is (Object.Caller);

end System.Tasking.Protected_Objects.Single_Entry;
