with Ada.Synchronous_Task_Control;

package Timing is
   Tick : Ada.Synchronous_Task_Control.Suspension_Object;

   task Ticker with Priority => 200, Storage_Size => 1024;
end Timing;
