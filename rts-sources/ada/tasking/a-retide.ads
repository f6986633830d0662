--  What `delay until` turns into.

package Ada.Real_Time.Delays with Preelaborate is

   procedure Delay_Until (T : Time) with Inline;

end Ada.Real_Time.Delays;
