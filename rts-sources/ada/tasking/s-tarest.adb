with Ada.Unchecked_Conversion;

package body System.Tasking.Restricted.Stages is
   use type Secondary_Stack.SS_Stack_Ptr;

   --  How many tasks are started and not yet activated. It is changed only at
   --  the highest priority.
   Activating : Natural := 0;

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

   procedure Join (T : Task_Id; Chain : in out Activation_Chain) is
   begin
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
      Join (Created_Task, Chain);
      if Sec_Stack_Address /= null then
         Created_Task.Descriptor (Kernel.Secondary_Stack_Word) :=
           Sec_Stack_Address.all'Address;
      end if;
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
      if T = null then
         return;
      end if;
      Kernel.Set_Priority (Any_Priority'Last);  --  none runs until all are ready
      loop
         Activating := Activating + 1;
         Kernel.Start_Task (T.Descriptor'Address);
         T := To_Task (T.Next);
         exit when T = null;
      end loop;
      Kernel.Delay_Until (Kernel.Never);
      Kernel.Delay_Until (0);  --  or debuggers would show it as still asleep
      Kernel.Set_Priority (Main_Priority);
   end Activate_Restricted_Tasks;

   procedure Activate_All_Tasks_Sequential is
   begin
      Activate_Restricted_Tasks (Every_Task'Access);
   end Activate_All_Tasks_Sequential;

   procedure Complete_Restricted_Activation is
   begin
      Kernel.Set_Priority (Any_Priority'Last);
      Activating := Activating - 1;
      if Activating = 0 then
         Kernel.Start_Task (Kernel.Environment_Task'Address);
      end if;
      Kernel.Set_Priority (To_Task (Kernel.Current_Task).Priority);
   end Complete_Restricted_Activation;

end System.Tasking.Restricted.Stages;
