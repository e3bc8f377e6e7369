@ The compiler's copy, fill and division, as ARM code in ITCM.

    .macro routine names:vararg
    .irp name, \names
    .global \name
    .type \name, %function
\name:
    .endr
    .endm

@ Copies r2 bytes from r1 to r0, in the widest unit to which both pointers can be aligned.
@ Only an odd address or length costs a byte store, which video memory ignores.
    .pushsection .itcm.__aeabi_memcpy, "ax", %progbits
    .arm
    .balign 4

    routine __aeabi_memcpy
    orr r3, r0, r1
    tst r3, #3
    beq .Lcopy_aligned
    eor r12, r0, r1
    tst r12, #1
    bne .Lcopy_bytes
    cmp r2, #3                      @ as many as aligning can take
    blo .Lcopy_few
    tst r0, #1
    ldrbne r3, [r1], #1
    subne r2, r2, #1
    strbne r3, [r0], #1
    tst r12, #2
    bne .Lcopy_halves
    tst r0, #2
    ldrhne r3, [r1], #2
    subne r2, r2, #2
    strhne r3, [r0], #2

    routine __aeabi_memcpy4, __aeabi_memcpy8
.Lcopy_aligned:
    cmp r2, #64                     @ a shorter run does not repay saving registers
    bhs .Lcopy_lines
.Lcopy_pairs:
    subs r2, r2, #8
    blo 2f
1:  ldm r1!, {{r3, r12}}
    subs r2, r2, #8
    stm r0!, {{r3, r12}}
    bhs 1b
2:  tst r2, #4                      @ going below zero left the low bits alone
    ldrne r3, [r1], #4
    strne r3, [r0], #4
    ands r2, r2, #3
    bxeq lr
.Lcopy_halves:
    subs r2, r2, #2
    ldrhhs r3, [r1], #2
    strhhs r3, [r0], #2
    bhi .Lcopy_halves
    tst r2, #1
    ldrbne r3, [r1]
    strbne r3, [r0]
    bx lr

.Lcopy_few:
    tst r0, #1
    beq .Lcopy_halves
.Lcopy_bytes:
    subs r2, r2, #1
    ldrbhs r3, [r1], #1
    strbhs r3, [r0], #1
    bhi .Lcopy_bytes
    bx lr

.Lcopy_lines:
    push {{r4-r10}}
    bic r12, r2, #31
    add r12, r12, r0                @ where the last whole 32 bytes end
1:  ldm r1!, {{r3-r10}}
    stm r0!, {{r3-r10}}
    cmp r0, r12
    bne 1b
    pop {{r4-r10}}
    ands r2, r2, #31
    bne .Lcopy_pairs
    bx lr
    .popsection

@ Fills r1 bytes at r0 with the low byte of r2. The ragged ends go first, which leaves whole words.
    .pushsection .itcm.__aeabi_memset, "ax", %progbits
    .balign 4

    routine __aeabi_memclr, __aeabi_memclr4, __aeabi_memclr8
    mov r2, #0

    routine __aeabi_memset, __aeabi_memset4, __aeabi_memset8
    and r2, r2, #0xFF
    orr r2, r2, r2, lsl #8
    orr r2, r2, r2, lsl #16
    add r1, r0, r1                  @ from here on, what is left lies from r0 up to r1
    orr r3, r0, r1
    tst r3, #3
    bne .Lfill_ends
.Lfill_words:
    sub r12, r1, r0
    mov r3, r2
    cmp r12, #64
    bhs .Lfill_lines
.Lfill_pairs:
    subs r12, r12, #8
    stmhs r0!, {{r2, r3}}
    bhi .Lfill_pairs
    tst r12, #4
    strne r2, [r0]
    bx lr

.Lfill_lines:
    push {{r4-r9}}
    .irp register, r4, r5, r6, r7, r8, r9
    mov \register, r2
    .endr
    and r12, r12, #31
    sub r1, r1, r12
1:  stm r0!, {{r2-r9}}
    cmp r0, r1
    bne 1b
    pop {{r4-r9}}
    b .Lfill_pairs

.Lfill_ends:
    cmp r0, r1
    bxeq lr
    tst r0, #1
    strbne r2, [r0], #1
    tst r1, #1
    strbne r2, [r1, #-1]!
    cmp r0, r1
    bxeq lr
    tst r0, #2
    strhne r2, [r0], #2
    tst r1, #2
    strhne r2, [r1, #-2]!
    b .Lfill_words
    .popsection

@ Divides r0 by r1, which is not zero, and gives the quotient in r0 and the remainder in r1.
@ The maths unit is left alone, since this may interrupt code that is using it.
    .pushsection .itcm.__aeabi_uidiv, "ax", %progbits
    .balign 4

    routine __aeabi_idiv, __aeabi_idivmod
    orrs r2, r0, r1
    bpl .Ldivide
    push {{r0, r1, lr}}
    cmp r0, #0
    rsbmi r0, r0, #0
    cmp r1, #0
    rsbmi r1, r1, #0
    bl .Ldivide
    pop {{r2, r3, lr}}
    teq r2, r3
    rsbmi r0, r0, #0
    cmp r2, #0
    rsbmi r1, r1, #0
    bx lr

@ A table gives the divisor's reciprocal, a little too small. What is left of the dividend, times
@ that, is a part of the quotient that is never too large, and each round gains about seven bits.
    routine __aeabi_uidiv, __aeabi_uidivmod
.Ldivide:
    clz r12, r1
    mov r3, r1, lsl r12
    mov r3, r3, lsr #24             @ the divisor's leading eight bits, from 128 to 255
    adr r2, .Lreciprocals - 2 * 128
    add r3, r2, r3, lsl #1
    ldrh r3, [r3]
    rsb r2, r1, #0
    rsb r12, r12, #31
    mov r3, r3, lsl #16
    mov r3, r3, lsr r12             @ under 2^32 over the divisor
    mov r1, r0
    mov r0, #0
    str lr, [sp, #-4]!
1:  umull lr, r12, r1, r3
    add r0, r0, r12
    mla r1, r12, r2, r1
    cmn r1, r2                      @ carries if the divisor still fits
    addcs r0, r0, #1                @ so a round whose estimate is zero still gets on
    addcs r1, r1, r2
    cmncs r1, r2
    bcs 1b
    ldr pc, [sp], #4

.Lreciprocals:
    .set .Lleading, 128
    .rept 128
    .hword (1 << 23) / (.Lleading + 1)
    .set .Lleading, .Lleading + 1
    .endr
    .popsection
    .purgem routine
