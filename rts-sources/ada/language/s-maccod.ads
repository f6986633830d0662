--  GNAT's inline assembly. The compiler recognises each name here.

package System.Machine_Code with Pure, No_Elaboration_Code_All is

   type Asm_Input_Operand is private;
   type Asm_Output_Operand is private;

   No_Input_Operands  : constant Asm_Input_Operand;
   No_Output_Operands : constant Asm_Output_Operand;

   subtype Ins is Asm_Input_Operand;
   subtype Outs is Asm_Output_Operand;

   type Asm_Input_Operand_List is array (Integer range <>) of Ins;
   type Asm_Output_Operand_List is array (Integer range <>) of Outs;

   procedure Asm
     (Template : String;
      Outputs  : Asm_Output_Operand_List;
      Inputs   : Asm_Input_Operand_List;
      Clobber  : String := "";
      Volatile : Boolean := False);

   procedure Asm
     (Template : String;
      Outputs  : Asm_Output_Operand := No_Output_Operands;
      Inputs   : Asm_Input_Operand_List;
      Clobber  : String := "";
      Volatile : Boolean := False);

   procedure Asm
     (Template : String;
      Outputs  : Asm_Output_Operand_List;
      Inputs   : Asm_Input_Operand := No_Input_Operands;
      Clobber  : String := "";
      Volatile : Boolean := False);

   procedure Asm
     (Template : String;
      Outputs  : Asm_Output_Operand := No_Output_Operands;
      Inputs   : Asm_Input_Operand := No_Input_Operands;
      Clobber  : String := "";
      Volatile : Boolean := False);

   type Asm_Insn is private;

   function Asm
     (Template : String;
      Outputs  : Asm_Output_Operand_List;
      Inputs   : Asm_Input_Operand_List;
      Clobber  : String := "";
      Volatile : Boolean := False) return Asm_Insn;

   function Asm
     (Template : String;
      Outputs  : Asm_Output_Operand := No_Output_Operands;
      Inputs   : Asm_Input_Operand_List;
      Clobber  : String := "";
      Volatile : Boolean := False) return Asm_Insn;

   function Asm
     (Template : String;
      Outputs  : Asm_Output_Operand_List;
      Inputs   : Asm_Input_Operand := No_Input_Operands;
      Clobber  : String := "";
      Volatile : Boolean := False) return Asm_Insn;

   function Asm
     (Template : String;
      Outputs  : Asm_Output_Operand := No_Output_Operands;
      Inputs   : Asm_Input_Operand := No_Input_Operands;
      Clobber  : String := "";
      Volatile : Boolean := False) return Asm_Insn;

   pragma Import (Intrinsic, Asm);

private

   type Asm_Insn is new Integer;
   type Asm_Input_Operand is new Integer;
   type Asm_Output_Operand is new Integer;

   No_Input_Operands  : constant Asm_Input_Operand := 0;
   No_Output_Operands : constant Asm_Output_Operand := 0;

end System.Machine_Code;
