--  The ERC32's interrupts. With each name comes the lowest ceiling that the
--  object of its handler may have.

with System;

package Ada.Interrupts.Names with Preelaborate is

   Masked_Hardware_Errors : constant Interrupt_ID := 1;
   Masked_Hardware_Errors_Priority : constant System.Any_Priority := 241;

   External_Interrupt_0 : constant Interrupt_ID := 2;
   External_Interrupt_0_Priority : constant System.Any_Priority := 242;

   External_Interrupt_1 : constant Interrupt_ID := 3;
   External_Interrupt_1_Priority : constant System.Any_Priority := 243;

   UART_A_Ready : constant Interrupt_ID := 4;
   UART_A_Ready_Priority : constant System.Any_Priority := 244;

   UART_B_Ready : constant Interrupt_ID := 5;
   UART_B_Ready_Priority : constant System.Any_Priority := 245;

   Correctable_Memory_Error : constant Interrupt_ID := 6;
   Correctable_Memory_Error_Priority : constant System.Any_Priority := 246;

   UART_Error : constant Interrupt_ID := 7;
   UART_Error_Priority : constant System.Any_Priority := 247;

   DMA_Access_Error : constant Interrupt_ID := 8;
   DMA_Access_Error_Priority : constant System.Any_Priority := 248;

   DMA_Time_Out : constant Interrupt_ID := 9;
   DMA_Time_Out_Priority : constant System.Any_Priority := 249;

   External_Interrupt_2 : constant Interrupt_ID := 10;
   External_Interrupt_2_Priority : constant System.Any_Priority := 250;

   External_Interrupt_3 : constant Interrupt_ID := 11;
   External_Interrupt_3_Priority : constant System.Any_Priority := 251;

   --  The kernel owns both timers.

   General_Purpose_Timer : constant Interrupt_ID := 12;
   General_Purpose_Timer_Priority : constant System.Any_Priority := 252;

   Real_Time_Clock : constant Interrupt_ID := 13;
   Real_Time_Clock_Priority : constant System.Any_Priority := 253;

   External_Interrupt_4 : constant Interrupt_ID := 14;
   External_Interrupt_4_Priority : constant System.Any_Priority := 254;

   Watch_Dog_Time_Out : constant Interrupt_ID := 15;
   Watch_Dog_Time_Out_Priority : constant System.Any_Priority := 255;

end Ada.Interrupts.Names;
