--  The demo in Ada: one axis of a satellite is turned to point at a target.
--
--      erc32 run examples/demo-ada/main.adb
--
--  The tasks of these packages do all the work, and go on when Main returns.

with Attitude;
with Ground;

procedure Main is
begin
   null;
end Main;
