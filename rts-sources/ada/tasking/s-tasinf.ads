--  The compiler passes one of these when it creates a task. It says nothing.

package System.Task_Info with Preelaborate is

   type Task_Info_Type is (Unspecified_Task_Info);

end System.Task_Info;
