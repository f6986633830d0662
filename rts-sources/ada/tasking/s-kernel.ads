--  The assembly kernel, as Ada sees it. Its descriptors are opaque here: they
--  lie inside the objects that the compiler lays out for tasks and protected
--  objects, and are filled in by calls during elaboration.

with System.Configuration;

package System.Kernel with Preelaborate is

   type Words is array (Positive range <>) of Address
     with Alignment => 8, Volatile_Components;

   --  Each is zero until the kernel fills it in.
   subtype Task_Descriptor is Words (1 .. Configuration.RTS_TASK_SIZE / 4);
   subtype Object_Descriptor is Words (1 .. Configuration.RTS_OBJECT_SIZE / 4);
   subtype Suspension_Descriptor is Words (1 .. Configuration.RTS_SUSPENSION_SIZE / 4);

   Secondary_Stack_Word : constant := 1 + Configuration.RTS_CONTEXT_USER / 4;
   Waiter_Word          : constant := 1 + Configuration.RTS_OBJECT_WAITER / 4;

   procedure Create_Task
     (Descriptor : Address; Priority : Integer;
      Stack      : Address; Stack_Size : Integer;
      Code       : Address; Argument : Address)
     with Import, Convention => C, External_Name => "rts_create_task";

   procedure Start_Task (Descriptor : Address)
     with Import, Convention => C, External_Name => "rts_start_task";

   procedure Set_Priority (Priority : Integer)
     with Import, Convention => C, External_Name => "rts_set_priority";

   function Current_Task return Address
     with Import, Convention => C, External_Name => "rts_current_task";

   --  The running task's descriptor or, in a handler, its interrupt's.
   function Current_Context return Address
     with Import, Convention => C, External_Name => "rts_ada_context";

   procedure Init_Protected
     (Descriptor : Address; Ceiling : Integer; Barrier, Entry_Code : Address)
     with Import, Convention => C, External_Name => "rts_init_protected";

   procedure Attach_Handler (Level : Integer; Code, Argument : Address)
     with Import, Convention => C, External_Name => "rts_attach_handler";

   --  The kernel queues no task for so late a time: only Start_Task wakes it.
   Never : constant := Long_Long_Integer'Last;

   procedure Delay_Until (Cycles : Long_Long_Integer)
     with Import, Convention => C, External_Name => "rts_delay_until";

   Environment_Task : aliased Address
     with Import, Convention => C, External_Name => "rts_environment_task";

   --  Both are strings that end in a NUL.
   procedure Raise_Exception (Name, Message : Address)
     with Import, Convention => C, External_Name => "rts_raise", No_Return;

end System.Kernel;
