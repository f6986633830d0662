--  RM D.3: Ceiling_Locking; and RM H.5: Detect_Blocking.

with Ada.Synchronous_Task_Control; use Ada.Synchronous_Task_Control;
with Suite;                        use Suite;

package body Ceilings is

   type Deed is (Work, Nest, Sleep, Suspend, Call_Entry, Call_Self, Call_Lower);

   protected type Resource (Level : Integer) with Priority => Level is
      procedure Perform (What : Deed);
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
      procedure Perform (What : Deed) is
      begin
         case What is
            when Work =>
               Work_Until (3);
            when Nest =>
               Note ("inner " & Inner.Read'Image);
               Work_Until (5);
            when Sleep =>
               Sleep_Until (1);
            when Suspend =>
               Suspend_Until_True (Signal);
            when Call_Entry =>
               pragma Warnings (Off, "potentially blocking*");
               Open.Pass;
            when Call_Self =>
               Note (Outer.Read'Image);
            when Call_Lower =>
               Note (Lower.Read'Image);
         end case;
         Note ("leaves");
      end Perform;

      function Read return Boolean is
      begin
         Work_Until (3);
         Note ("read");
         return True;
      end Read;
   end Resource;

   --  Volatile, so that the linker's checks cannot foresee the violations.
   Next_Deed : Deed := Work with Volatile;

   generic
      What : Deed;
   procedure Caller;

   procedure Caller is
   begin
      Next_Deed := What;
      Outer.Perform (Next_Deed);
      Note ("left");
   end Caller;

   procedure Do_Work is new Caller (Work);
   package Holder is new Actor ("ceiling", 10, 0, Do_Work);
   package Equal is new Witness ("ceiling", 10, 1, "10");
   package Between is new Witness ("ceiling", 15, 1, "15");
   package At_Ceiling is new Witness ("ceiling", 20, 1, "20");
   package Over is new Witness ("ceiling", 21, 2, "21");

   procedure Do_Nest is new Caller (Nest);
   package Nester is new Actor ("nesting", 10, 0, Do_Nest);
   package Under_Both is new Witness ("nesting", 15, 1, "15");
   package Under_Inner is new Witness ("nesting", 25, 1, "25");

   procedure Do_Read is
   begin
      if Is_Chosen ("function") or else Is_Chosen ("at ceiling")
        or else Is_Chosen ("above ceiling")
      then
         Note ("outer " & Outer.Read'Image);
      end if;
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

   procedure Do_Sleep is new Caller (Sleep);
   procedure Do_Suspend is new Caller (Suspend);
   procedure Do_Entry is new Caller (Call_Entry);
   procedure Do_Self is new Caller (Call_Self);
   procedure Do_Lower is new Caller (Call_Lower);

   package Sleeper is new Actor ("delay inside", 10, 0, Do_Sleep);
   package Suspender is new Actor ("suspend inside", 10, 0, Do_Suspend);
   package Entrant is new Actor ("entry inside", 10, 0, Do_Entry);
   package Reentrant is new Actor ("self inside", 10, 0, Do_Self);
   package Descender is new Actor ("lower inside", 10, 0, Do_Lower);

end Ceilings;
