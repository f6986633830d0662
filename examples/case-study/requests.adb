package body Requests is

   protected body Buffer is
      procedure Deposit (Item : Request; Accepted : out Boolean) is
      begin
         Accepted := Count < Held'Length;
         if Accepted then
            Held (First + Slot (Count)) := Item;
            Count := Count + 1;
            Not_Empty := True;
         end if;
      end Deposit;

      entry Extract (Item : out Request) when Not_Empty is
      begin
         Item := Held (First);
         First := First + 1;
         Count := Count - 1;
         Not_Empty := Count > 0;
      end Extract;
   end Buffer;

end Requests;
