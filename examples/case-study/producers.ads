package Producers is

   --  Periodic. Hands some of its work on, and asks for an audit now and then.
   task Sampler with Priority => 7;

   --  Sporadic, and given data with each release.
   task Analyser with Priority => 5;

   --  Sporadic, with no data.
   task Auditor with Priority => 3;

end Producers;
