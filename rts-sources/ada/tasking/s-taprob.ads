--  Protected objects without an entry. The compiler's calls go straight to
--  the kernel.

package System.Tasking.Protected_Objects with Preelaborate is

   type Protection is limited private;
   type Protection_Access is access all Protection;

   procedure Initialize_Protection
     (Object : Protection_Access; Ceiling_Priority : Integer)
     with Inline;

   procedure Lock (Object : Protection_Access)
     with Import, Convention => C, External_Name => "rts_lock";
   procedure Lock_Read_Only (Object : Protection_Access) renames Lock;

   procedure Unlock (Object : Protection_Access)
     with Import, Convention => C, External_Name => "rts_unlock";

   --  How the compiler describes an entry. O is the object, and P the
   --  parameters of the call.

   type Protected_Entry_Index is range 0 .. Integer'Last;

   type Barrier_Function_Pointer is access
     function (O : Address; E : Protected_Entry_Index) return Boolean;

   type Entry_Action_Pointer is access
     procedure (O, P : Address; E : Protected_Entry_Index);

   type Entry_Body is record
      Barrier : Barrier_Function_Pointer;
      Action  : Entry_Action_Pointer;
   end record;

private

   type Protection is limited record
      Descriptor : Kernel.Object_Descriptor;
   end record;

   function Ceiling (Given : Integer) return Integer is
     (if Given = Unspecified_Priority then Priority'Last else Given);

end System.Tasking.Protected_Objects;
