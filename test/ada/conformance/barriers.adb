--  RM 9.5.3 and D.4, for one entry with a queue of one.

with Ada.Task_Identification; use Ada.Task_Identification;
with Suite;                   use Suite;

package body Barriers is

   function Running return String is (Image (Current_Task));

   protected Box with Priority => 40 is
      entry Take (Item : out Integer; Tally : in out Integer; Label : String);
      procedure Give (Item : Integer);
      procedure Look;
      function Waiting return Natural;
   private
      Held : Integer := 0;
      Full : Boolean := False;
   end Box;

   protected body Box is
      entry Take (Item : out Integer; Tally : in out Integer; Label : String)
        when Full is
      begin
         Item := Held;
         Tally := Tally + Label'Length;
         Full := False;
         if Is_Chosen ("proxy") then
            Note ("caller " & Image (Take'Caller));
            Note ("run by " & Running);
         end if;
      end Take;

      procedure Give (Item : Integer) is
      begin
         Held := Item;
         Full := True;
      end Give;

      procedure Look is
      begin
         Note ("full " & Full'Image);
      end Look;

      function Waiting return Natural is (Take'Count);
   end Box;

   procedure Take is
      Item  : Integer;
      Tally : Integer := 100;
   begin
      Box.Take (Item, Tally, "label");
      Note ("took" & Item'Image & Tally'Image);
   end Take;

   procedure Give is
   begin
      Note ("gives");
      Box.Give (7);
      Box.Look;
   end Give;

   procedure Take_Twice is
   begin
      Take;
      Take;
   end Take_Twice;

   procedure Count is
   begin
      Note (Box.Waiting'Image);
      Sleep_Until (2);
      Box.Look;
      Note (Box.Waiting'Image);
      Box.Give (1);
      Note (Box.Waiting'Image);
   end Count;

   package Early_Giver is new Actor ("open", 10, 0, Give);
   package Late_Taker is new Actor ("open", 10, 1, Take_Twice);

   package High_Taker is new Actor ("closed", 20, 0, Take);
   package Low_Giver is new Actor ("closed", 10, 1, Give);

   package Low_Taker is new Actor ("served first", 10, 0, Take);
   package High_Giver is new Actor ("served first", 20, 1, Give);
   package Ready_Before is new Witness ("served first", 10, 1, "ready before");

   package Served is new Actor ("proxy", 10, 0, Take);
   package Server is new Actor ("proxy", 20, 1, Give);

   package Counted is new Actor ("count", 10, 1, Take);
   package Counter is new Actor ("count", 20, 0, Count);

   package First_Waiter is new Actor ("queue limit", 10, 0, Take);
   package Second_Waiter is new Actor ("queue limit", 20, 1, Take);

   protected type Latch (At_First : Boolean) is
      entry Pass;
   private
      Is_Open : Boolean := At_First;
   end Latch;

   protected body Latch is
      entry Pass when Is_Open is
      begin
         null;
      end Pass;
   end Latch;

   Open : Latch (True);
   Shut : Latch (False);

   procedure Pass_Latches is
   begin
      Open.Pass;
      Open.Pass;
      Note ("passed twice");
      Shut.Pass;
      Note ("passed the shut one");
   end Pass_Latches;

   package Passer is new Actor ("initial barrier", 10, 0, Pass_Latches);

end Barriers;
