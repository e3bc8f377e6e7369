@ Changing stacks. The linker drops this from a game with no work in the background.

    .pushsection .itcm.__ferrids_switch, "ax", %progbits
    .arm
    .balign 4
    .global __ferrids_switch
    .type __ferrids_switch, %function

    @ Leaves the running stack in the `Saved` at r0, and goes on with the one at r1. Of the registers, it keeps
    @ only the two that the compiler cannot be told to give up.
__ferrids_switch:
    push {{r6, r11, lr}}
    ldr r12, =__stack_limit
    str sp, [r0, #8]
    ldm r1, {{r2-r4}}
    stm r12, {{r2, r3}}
    mov sp, r4
    mov lr, #0                      @ where a new stack's backtrace ends
    pop {{r6, r11, pc}}
    .ltorg
    .popsection
