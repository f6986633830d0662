with System.Kernel;

package body Ada.Task_Identification
  with Refined_State => (Tasking_State => null)
is

   function Environment_Task return Task_Id is
     (System.Kernel.Environment_Task'Access);

   function Is_Callable (T : Task_Id) return Boolean is
     (if T = Null_Task_Id then raise Program_Error else True);

   function Is_Terminated (T : Task_Id) return Boolean is
     (not Is_Callable (T));

   function Image (T : Task_Id) return String is
      subtype Text is String (Positive);

      type Named_Task is record
         Id     : Task_Id;
         Name   : access constant Text;
         Length : Natural;
      end record
        with Convention => C;

      --  The build writes this. Its last element has a null Id and no name.
      Names : constant array (1 .. 2 ** 20) of Named_Task
        with Import, Convention => C, External_Name => "rts_ada_task_names";

      At_T : Positive := 1;
   begin
      if T = Environment_Task then
         return "main";
      end if;
      while Names (At_T).Id not in T | Null_Task_Id loop
         At_T := At_T + 1;
      end loop;
      return Names (At_T).Name (1 .. Names (At_T).Length);
   end Image;

end Ada.Task_Identification;
