--  The satellite and its controller, in degrees and seconds.

package Attitude is

   protected State with Priority => 40 is
      function Reading return Float;
      procedure Aim_At (Degrees : Float);
      procedure Advance (Step : Float);
      procedure Command_Wheel;
   private
      Angle, Rate, Torque : Float := 0.0;
      Target              : Float := 30.0;
   end State;

private

   --  Plays the satellite, every 10 ms.
   task Gyro with Priority => 40, Storage_Size => 1024;

   --  Computes the wheel's torque, every 50 ms.
   task Control with Priority => 30, Storage_Size => 1024;

end Attitude;
