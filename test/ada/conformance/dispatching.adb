--  RM D.2.3: FIFO_Within_Priorities.

with Ada.Real_Time;                use Ada.Real_Time;
with Ada.Synchronous_Task_Control; use Ada.Synchronous_Task_Control;
with Suite;                        use Suite;

package body Dispatching is

   package Low is new Witness ("priority", 0, 0, "0");
   package Top is new Witness ("priority", 255, 0, "255");
   package Middle is new Witness ("priority", 120, 0, "120");
   package High is new Witness ("priority", 240, 0, "240");
   package Above_Middle is new Witness ("priority", 121, 0, "121");

   procedure Work is
   begin
      Note ("begins");
      Work_Until (5);
      Note ("ends");
   end Work;

   package Preempted is new Actor ("preemption", 10, 0, Work);
   package Equal is new Witness ("preemption", 10, 1, "equal");
   package Higher is new Witness ("preemption", 11, 2, "higher");

   package Hog is new Actor ("fifo", 20, 0, Work);
   package Third is new Witness ("fifo", 10, 3, "third");
   package First is new Witness ("fifo", 10, 1, "first");
   package Second is new Witness ("fifo", 10, 2, "second");

   procedure Yield is
   begin
      Work_Until (2);
      delay until Clock;
      Note ("yielder");
   end Yield;

   package Yielder is new Actor ("yield", 10, 0, Yield);
   package Peer is new Witness ("yield", 10, 1, "equal");
   package Lesser is new Witness ("yield", 9, 1, "lower");

   Signal : Suspension_Object;

   procedure Wait is
   begin
      Suspend_Until_True (Signal);
      Note ("waiter sees " & Current_State (Signal)'Image);
   end Wait;

   procedure Release is
   begin
      Set_True (Signal);
      Note ("released");
   end Release;

   package High_Waiter is new Actor ("release higher", 11, 0, Wait);
   package Low_Releaser is new Actor ("release higher", 10, 1, Release);

   package Equal_Waiter is new Actor ("release equal", 10, 0, Wait);
   package Equal_Releaser is new Actor ("release equal", 10, 1, Release);

   package One_Waiter is new Actor ("two suspended", 10, 0, Wait);
   package Other_Waiter is new Actor ("two suspended", 10, 1, Wait);

   procedure Flip is
   begin
      Note (Current_State (Signal)'Image);
      Set_True (Signal);
      Set_False (Signal);
      Note (Current_State (Signal)'Image);
      Set_True (Signal);
      Note (Current_State (Signal)'Image);
      Wait;
   end Flip;

   package Flipper is new Actor ("suspension state", 10, 0, Flip);

   --  The main subprogram's priority is 50.
   task Plain;

   task body Plain is
   begin
      if Is_Chosen ("default priority") then
         Sleep_Until (0);
         Note ("plain");
      end if;
      Sleep_For_Ever;
   end Plain;

   package Below is new Witness ("default priority", 49, 0, "49");
   package Above is new Witness ("default priority", 51, 0, "51");

   procedure Sum is
      Total : Long_Float := 0.0;
   begin
      for Term in 1 .. 20_000 loop
         Total := Total + 0.5;
      end loop;
      Note (Total'Image);
   end Sum;

   package Slow_Sum is new Actor ("floats", 10, 0, Sum);
   package Quick_Sum is new Actor ("floats", 11, 1, Sum);

end Dispatching;
