with Ada.Unchecked_Conversion;

package body System.Tasking.Restricted.Stages is

   function To_Task is new Ada.Unchecked_Conversion (Address, Task_Id);

   procedure Create
     (T             : Task_Id;
      Priority      : Integer;
      Stack         : Address;
      Stack_Size    : Parameters.Size_Type;
      State         : Task_Procedure_Access;
      Discriminants : Address) is
   begin
      T.Priority := Priority;
      T.Stack_Size := Stack_Size;
      Kernel.Create_Task
        (T.Descriptor'Address, Integer'Max (Priority, Main_Priority),
         Stack, Integer (Stack_Size), State.all'Address, Discriminants);
   end Create;

   procedure Join
     (T         : Task_Id;
      Chain     : in out Activation_Chain;
      Sec_Stack : Secondary_Stack.SS_Stack_Ptr)
   is
      function To_Address is
        new Ada.Unchecked_Conversion (Secondary_Stack.SS_Stack_Ptr, Address);
   begin
      T.Descriptor (Kernel.Secondary_Stack_Word) := To_Address (Sec_Stack);
      if Chain.First = null then
         Chain.First := T;
      else
         Chain.Last.Next := T.all'Address;
      end if;
      Chain.Last := T;
   end Join;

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
      Created_Task      : Task_Id) is
   begin
      --  Without a priority of its own, a task has its creator's (RM D.1).
      Create (Created_Task,
              (if Priority = Unspecified_Priority then Main_Priority
               else Priority),
              Stack_Address, Parameters.Adjust_Storage_Size (Stack_Size),
              State, Discriminants);
      Join (Created_Task, Chain, Sec_Stack_Address);
   end Create_Restricted_Task;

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
      Created_Task      : Task_Id) is
   begin
      Create_Restricted_Task
        (Priority, Stack_Address, Stack_Size, Sec_Stack_Address,
         Sec_Stack_Size, Task_Info, CPU, State, Discriminants, Elaborated,
         Every_Task, Task_Image, Created_Task);
   end Create_Restricted_Task_Sequential;

   procedure Activate_Restricted_Tasks (Chain_Access : Activation_Chain_Access)
   is
      T : Task_Id := Chain_Access.First;
   begin
      --  None may run until all are ready.
      Kernel.Set_Priority (Any_Priority'Last);
      while T /= null loop
         Kernel.Start_Task (T.Descriptor'Address);
         T := To_Task (T.Next);
      end loop;
      Kernel.Set_Priority (Main_Priority);

      while Chain_Access.First /= null loop
         Kernel.Suspend_Until_True (Chain_Access.First.Activated'Address);
         Chain_Access.First := To_Task (Chain_Access.First.Next);
      end loop;
   end Activate_Restricted_Tasks;

   procedure Activate_All_Tasks_Sequential is
   begin
      Activate_Restricted_Tasks (Every_Task'Access);
   end Activate_All_Tasks_Sequential;

   procedure Complete_Restricted_Activation is
      Self : constant Task_Id := To_Task (Kernel.Current_Task);
   begin
      Kernel.Set_True (Self.Activated'Address);
      Kernel.Set_Priority (Self.Priority);
   end Complete_Restricted_Activation;

end System.Tasking.Restricted.Stages;
