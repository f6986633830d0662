--  The life of a task, in the calls that the compiler makes.
--
--  As RM 9.2 and D.1 say, tasks are activated together, each at no less than
--  the priority of the environment task, which waits for them all.

with System.Parameters;
with System.Secondary_Stack;
with System.Task_Info;

package System.Tasking.Restricted.Stages with Preelaborate is

   --  Under the concurrent elaboration policy, a package activates its chain
   --  before the statements of its body.

   procedure Create_Restricted_Task
     (Priority          : Integer;
      Stack_Address     : Address;
      Stack_Size        : Parameters.Size_Type;
      Sec_Stack_Address : Secondary_Stack.SS_Stack_Ptr;
      Sec_Stack_Size    : Parameters.Size_Type;
      Task_Info         : System.Task_Info.Task_Info_Type;
      CPU               : Integer;
      State             : Task_Procedure_Access;
      Discriminants     : Address;
      Elaborated        : Access_Boolean;
      Chain             : in out Activation_Chain;
      Task_Image        : String;
      Created_Task      : Task_Id)
     with Inline_Always;

   procedure Activate_Restricted_Tasks (Chain_Access : Activation_Chain_Access)
     with No_Inline, Export, External_Name => "rts_ada_activate";

   --  Under the sequential policy there is one chain, which the binder
   --  activates once all units are elaborated.

   procedure Create_Restricted_Task_Sequential
     (Priority          : Integer;
      Stack_Address     : Address;
      Stack_Size        : Parameters.Size_Type;
      Sec_Stack_Address : Secondary_Stack.SS_Stack_Ptr;
      Sec_Stack_Size    : Parameters.Size_Type;
      Task_Info         : System.Task_Info.Task_Info_Type;
      CPU               : Integer;
      State             : Task_Procedure_Access;
      Discriminants     : Address;
      Elaborated        : Access_Boolean;
      Task_Image        : String;
      Created_Task      : Task_Id)
     with Inline_Always;

   procedure Activate_All_Tasks_Sequential
     with Export, Convention => C,
          External_Name => "__gnat_activate_all_tasks";

   --  A task calls these at the `begin` and at the `end` of its body.

   procedure Complete_Restricted_Activation;

   procedure Complete_Restricted_Task
     with Import, Convention => C, External_Name => "rts_ada_task_ends";

   --  A task that ends stops the whole program.
   function Restricted_Terminated (T : Task_Id) return Boolean is (False);

private

   Every_Task : aliased Activation_Chain with Suppress_Initialization;

   --  The build watches calls of this to learn a program's tasks, so the
   --  order of the parameters is also written in src/build/ada/dry-run.ts.
   procedure Create
     (T             : Task_Id;
      Priority      : Integer;
      Stack         : Address;
      Stack_Size    : Parameters.Size_Type;
      State         : Task_Procedure_Access;
      Discriminants : Address)
     with No_Inline, Export, External_Name => "rts_ada_create_task";

   procedure Join (T : Task_Id; Chain : in out Activation_Chain);

end System.Tasking.Restricted.Stages;
