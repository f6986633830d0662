with Barriers;
with Ceilings;
with Delays;
with Dispatching;
with Handlers;
with Lifetimes;
with Suite; use Suite;

procedure Main with Priority => 50 is
begin
   if Is_Chosen ("activation") then
      Note ("main");
   elsif Is_Chosen ("default priority") then
      Sleep_Until (1);
      Note ("main returns");
   end if;
end Main;
