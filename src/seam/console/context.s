@ Changing stacks. The linker drops this from a game with no work in the background.

    .pushsection .itcm.__ferrids_switch, "ax", %progbits
    .arm
    .balign 4
    .global __ferrids_switch, __ferrids_park_interrupt
    .type __ferrids_switch, %function
    .type __ferrids_park_interrupt, %function

    @ Leaves the running stack in the `Saved` at r0, and goes on with the one at r1.
__ferrids_switch:
    push {{r4-r11, lr}}
    ldr r12, =__stack_limit
    ldm r12, {{r2, r3}}
    mov r4, sp
    stm r0, {{r2-r4}}
    ldm r1, {{r2-r4}}
    stm r12, {{r2, r3}}
    mov sp, r4
    mov lr, #0                      @ where a new stack's backtrace ends
    pop {{r4-r11, pc}}

    @ Calls r0, with all that the interrupt mode holds moved to the running stack meanwhile.
__ferrids_park_interrupt:
    push {{r4-r10, lr}}
    msr cpsr_c, #0xD2
    mrs r10, spsr
    pop {{r4-r9}}
    msr cpsr_c, #0xDF
    blx r0
    msr cpsr_c, #0xD2
    push {{r4-r9}}
    msr spsr_fsxc, r10
    msr cpsr_c, #0xDF
    pop {{r4-r10, pc}}
    .ltorg
    .popsection
