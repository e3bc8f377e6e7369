@ Faster versions of routines that the compiler calls. They are in ITCM, and only if they are used.

    .arm
    .macro routine names:vararg
    .irp name, \names
    .global \name
    .type \name, %function
\name:
    .endr
    .endm

@ Copies r2 bytes from r1 to r0, eight words at a time.
    .section .itcm.memcpy, "ax"
    routine __aeabi_memcpy
    eor r3, r0, r1
    tst r3, #3
    bne memcpy                      @ the compiler's own shifts words into place
1:  tst r0, #3
    beq __aeabi_memcpy4
    subs r2, r2, #1
    bxlo lr
    ldrb r3, [r1], #1
    strb r3, [r0], #1
    b 1b

    routine __aeabi_memcpy4, __aeabi_memcpy8
    subs r2, r2, #32
    blo 2f
    push {{r4-r9}}
1:  ldm r1!, {{r3-r9, r12}}
    subs r2, r2, #32
    stm r0!, {{r3-r9, r12}}
    bhs 1b
    pop {{r4-r9}}
2:  lsls r2, r2, #28                @ each bit of what is left goes to the carry or the sign in turn
    .rept 2
    ldmcs r1!, {{r3, r12}}
    stmcs r0!, {{r3, r12}}
    .endr
    ldmmi r1!, {{r3, r12}}
    stmmi r0!, {{r3, r12}}
    lsls r2, r2, #2
    ldrcs r3, [r1], #4
    strcs r3, [r0], #4
    bxeq lr
    ldrhmi r3, [r1], #2
    strhmi r3, [r0], #2
    lsls r2, r2, #1
    ldrbmi r3, [r1]
    strbmi r3, [r0]
    bx lr

@ Sets r1 bytes at r0 to zero, or to the byte in r2.
    .section .itcm.memset, "ax"
    routine __aeabi_memclr, __aeabi_memclr4, __aeabi_memclr8
    mov r2, #0
    routine __aeabi_memset, __aeabi_memset4, __aeabi_memset8
1:  tst r0, #3
    beq 2f
    subs r1, r1, #1
    bxlo lr
    strb r2, [r0], #1
    b 1b
2:  and r2, r2, #0xFF
    orr r2, r2, r2, lsl #8
    orr r2, r2, r2, lsl #16
    mov r3, r2
    subs r1, r1, #32
    blo 4f
    push {{r4, lr}}
    mov r4, r2
    mov lr, r2
3:  stm r0!, {{r2-r4, lr}}
    subs r1, r1, #32
    stm r0!, {{r2-r4, lr}}
    bhs 3b
    pop {{r4, lr}}
4:  lsls r1, r1, #28
    stmcs r0!, {{r2, r3}}
    stmcs r0!, {{r2, r3}}
    stmmi r0!, {{r2, r3}}
    lsls r1, r1, #2
    strcs r2, [r0], #4
    strhmi r2, [r0], #2
    lsls r1, r1, #1
    strbmi r2, [r0]
    bx lr

@ Divides r0 by r1, which is not zero: the quotient in r0, and the remainder in r1. It takes three
@ cycles for each bit of the quotient, which beats the maths unit for all but the longest.
    .section .itcm.divide, "ax"
    routine __aeabi_idiv, __aeabi_idivmod
    orrs r2, r0, r1
    bpl __aeabi_uidiv
    eor r2, r0, r1
    push {{r0, r2, r4, lr}}
    cmp r0, #0
    rsbmi r0, r0, #0
    cmp r1, #0
    rsbmi r1, r1, #0
    bl __aeabi_uidiv
    pop {{r2, r3, r4, lr}}
    cmp r2, #0
    rsbmi r1, r1, #0
    cmp r3, #0
    rsbmi r0, r0, #0
    bx lr

    routine __aeabi_uidiv, __aeabi_uidivmod
    clz r2, r0
    clz r3, r1
    subs r3, r3, r2
    mov r2, #0
    bmi 1f
    rsb r3, r3, #31
    add r3, r3, r3, lsl #1
    add pc, pc, r3, lsl #2          @ past the steps whose bits must be zero
    nop
    .set .Lbit, 31
    .rept 32
    cmp r0, r1, lsl #.Lbit
    subhs r0, r0, r1, lsl #.Lbit
    adc r2, r2, r2
    .set .Lbit, .Lbit - 1
    .endr
1:  mov r1, r0
    mov r0, r2
    bx lr
    .purgem routine
