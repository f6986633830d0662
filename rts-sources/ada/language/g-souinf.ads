package GNAT.Source_Info with Preelaborate is
   function File return String with Import, Convention => Intrinsic;
   function Line return Positive with Import, Convention => Intrinsic;
   function Source_Location return String with Import, Convention => Intrinsic;
   function Enclosing_Entity return String
     with Import, Convention => Intrinsic;
end GNAT.Source_Info;
