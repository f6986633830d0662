package body Ada.Tags is
   use System.Storage_Elements;

   function Data (T : Tag) return Type_Specific_Data_Ptr is
   begin
      if T = No_Tag then
         raise Tag_Error;
      end if;
      declare
         Result : Type_Specific_Data_Ptr
           with Import, Address => T.all'Address - DT_Typeinfo_Ptr_Size;
      begin
         return Result;
      end;
   end Data;

   function Text (Name : Cstring_Ptr) return String is
      Last : Natural := 0;
   begin
      while Name (Last + 1) /= ASCII.NUL loop
         Last := Last + 1;
      end loop;
      return Name (1 .. Last);
   end Text;

   function Expanded_Name (T : Tag) return String is
     (Text (Data (T).Expanded_Name));

   function External_Tag (T : Tag) return String is
     (Text (Data (T).External_Tag));

   function Parent_Tag (T : Tag) return Tag is
     (if Data (T).Idepth = 0 then No_Tag else Data (T).Tags_Table (1));

   function CW_Membership (Obj_Tag : Tag; Typ_Tag : Tag) return Boolean is
      Generations : constant Integer :=
        Data (Obj_Tag).Idepth - Data (Typ_Tag).Idepth;
   begin
      return Generations >= 0
        and then Data (Obj_Tag).Tags_Table (Generations) = Typ_Tag;
   end CW_Membership;

end Ada.Tags;
