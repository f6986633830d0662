--  RM D.3: Ceiling_Locking; and RM H.5: Detect_Blocking.

with Ada.Synchronous_Task_Control; use Ada.Synchronous_Task_Control;
with Suite;                        use Suite;

package body Ceilings is

   --  What to do inside an action. It is volatile, or the linker would see the
   --  violations below and refuse the program.
   type Action is access procedure;
   Deed : Action with Volatile;

   protected type Resource (Level : Integer) with Priority => Level is
      procedure Perform;
      function Read return Boolean;
   end Resource;

   Lower : Resource (15);
   Outer : Resource (20);
   Inner : Resource (30);

   protected Open with Priority => 30 is
      entry Pass;
   end Open;

   protected body Open is
      entry Pass when True is
      begin
         Note ("passed");
      end Pass;
   end Open;

   Signal : Suspension_Object;

   protected body Resource is
      procedure Perform is
      begin
         Deed.all;
         Note ("leaves");
      end Perform;

      function Read return Boolean is
      begin
         Work_Until (3);
         Note ("read");
         return True;
      end Read;
   end Resource;

   procedure Work is
   begin
      Work_Until (3);
   end Work;

   procedure Nest is
   begin
      Note ("inner " & Inner.Read'Image);
      Work_Until (5);
   end Nest;

   procedure Suspend is
   begin
      Suspend_Until_True (Signal);
   end Suspend;

   procedure Call_Entry is
   begin
      Open.Pass;
   end Call_Entry;

   procedure Call_Self is
   begin
      Note (Outer.Read'Image);
   end Call_Self;

   procedure Call_Lower is
   begin
      Note (Lower.Read'Image);
   end Call_Lower;

   generic
      What : Action;
   procedure Caller;

   procedure Caller is
   begin
      Deed := What;
      Outer.Perform;
      Note ("left");
   end Caller;

   procedure Do_Work is new Caller (Work'Access);
   package Holder is new Actor ("ceiling", 10, 0, Do_Work);
   package Equal is new Witness ("ceiling", 10, 1, "10");
   package Between is new Witness ("ceiling", 15, 1, "15");
   package At_Ceiling is new Witness ("ceiling", 20, 1, "20");
   package Over is new Witness ("ceiling", 21, 2, "21");

   procedure Do_Nest is new Caller (Nest'Access);
   package Nester is new Actor ("nesting", 10, 0, Do_Nest);
   package Under_Both is new Witness ("nesting", 15, 1, "15");
   package Under_Inner is new Witness ("nesting", 25, 1, "25");

   procedure Do_Read is
   begin
      Note ("outer " & Outer.Read'Image);
   end Do_Read;

   package Reader is new Actor ("function", 10, 0, Do_Read);
   package Kept_Out is new Witness ("function", 15, 1, "15");

   package Level_Caller is new Actor ("at ceiling", 20, 0, Do_Read);
   package High_Caller is new Actor ("above ceiling", 21, 0, Do_Read);

   protected Plain is
      procedure Hold;
   end Plain;

   protected body Plain is
      procedure Hold is
      begin
         Work_Until (3);
         Note ("leaves");
      end Hold;
   end Plain;

   procedure Hold_Plain is
   begin
      Plain.Hold;
   end Hold_Plain;

   package Plain_Holder is new Actor ("default ceiling", 10, 0, Hold_Plain);
   package Last is new Witness ("default ceiling", 240, 1, "240");
   package Beyond is new Witness ("default ceiling", 241, 2, "241");

   procedure Do_Sleep is new Caller (Sleep_For_Ever'Access);
   procedure Do_Suspend is new Caller (Suspend'Access);
   procedure Do_Entry is new Caller (Call_Entry'Access);
   procedure Do_Self is new Caller (Call_Self'Access);
   procedure Do_Lower is new Caller (Call_Lower'Access);

   package Sleeper is new Actor ("delay inside", 10, 0, Do_Sleep);
   package Suspender is new Actor ("suspend inside", 10, 0, Do_Suspend);
   package Entrant is new Actor ("entry inside", 10, 0, Do_Entry);
   package Reentrant is new Actor ("self inside", 10, 0, Do_Self);
   package Descender is new Actor ("lower inside", 10, 0, Do_Lower);

end Ceilings;
