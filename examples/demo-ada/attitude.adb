with Ada.Real_Time; use Ada.Real_Time;
with Mission;

package body Attitude is

   protected body State is
      function Reading return Float is (Angle);

      procedure Aim_At (Degrees : Float) is
      begin
         Target := Degrees;
      end Aim_At;

      procedure Advance (Step : Float) is
      begin
         Rate := Rate + Torque * Step;
         Angle := Angle + Rate * Step;
      end Advance;

      procedure Command_Wheel is
         Stiffness : constant := 49.0;
         Damping   : constant := 12.5;
      begin
         Torque := Float (Stiffness * Long_Float (Target - Angle)
                          - Damping * Long_Float (Rate));
      end Command_Wheel;
   end State;

   task body Gyro is
      Release : Time := Mission.Epoch;
   begin
      loop
         Release := Release + Milliseconds (10);
         delay until Release;
         State.Advance (Step => 0.01);
      end loop;
   end Gyro;

   task body Control is
      Release : Time := Mission.Epoch;
   begin
      loop
         Release := Release + Milliseconds (50);
         delay until Release;
         State.Command_Wheel;
      end loop;
   end Control;

end Attitude;
