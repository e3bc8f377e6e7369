@ Code for the tests' stand-in menus. Each piece runs from any address.

    .section .text.menu_parts, "ax"
    .syntax unified
    .arm
    .global menu_parts
menu_parts:

    @ Follows the list after it: where from, where to and how many bytes. At a length of 0 it jumps.
    .ascii "<copier........>"
    adr r4, 3f
1:  ldm r4!, {r0-r2}
    cmp r2, #0
    bxeq r0
2:  ldr r3, [r0], #4
    str r3, [r1], #4
    subs r2, r2, #4
    bgt 2b
    b 1b
3:  .ascii "<........copier>"

    @ Takes a second, and goes on into whatever follows.
    .ascii "<slow driver...>"
    mov r4, #60
1:  swi 0x05 << 16
    subs r4, r4, #1
    bne 1b
    .ascii "<...slow driver>"

    .macro expect register, value
    ldr r4, =\value
    cmp \register, r4
    bne 9f
    .endm

    .macro expect_stored offset, value
    ldr r0, [sp, #\offset]
    expect r0, \value
    .endm

    .macro expect_vertical_blank
    ldrh r0, [r6, #6]
    subs r0, #192
    cmp r0, #2
    bhi 9f
    .endm

    @ Gives 1 if each call does as GBATEK says. r6 has the registers' address, and r7 the data's.
    .macro calls shift
    sub sp, #32
    swi 0x05 << \shift              @ VBlankIntrWait
    expect_vertical_blank
    ldr r0, =0x4174                 @ WaitByLoop, for a millisecond, which is 16 lines
    swi 0x03 << \shift
    ldrh r0, [r6, #6]
    subs r0, #200
    cmp r0, #60
    bhi 9f
    swi 0x06 << \shift              @ Halt
    expect_vertical_blank
    ldr r5, =0x0400010C             @ IntrWait, for a timer that takes 31 lines
    ldr r0, =0x00C00000
    str r0, [r5]
    movs r0, #1
    movs r1, #1 << 6
    swi 0x04 << \shift
    movs r0, #0
    str r0, [r5]
    ldrh r0, [r6, #6]
    subs r0, #222
    cmp r0, #4
    bhi 9f
    ldr r0, =1234                   @ Div. melonDS's free BIOS drops a remainder's sign
    ldr r1, =-10
    swi 0x09 << \shift
    expect r0, -123
    expect r1, 4
    expect r3, 123
    ldr r0, =1234 * 1234 + 99       @ Sqrt
    swi 0x0D << \shift
    expect r0, 1234
    ldr r0, =0xFFFF                 @ GetCRC16
    movs r1, r7
    movs r2, #8
    swi 0x0E << \shift
    expect r0, 0x37DD
    swi 0x0F << \shift              @ IsDebugger
    expect r0, 0
    movs r0, r7                     @ CpuFastSet
    mov r1, sp
    movs r2, #8
    swi 0x0C << \shift
    expect_stored 28, 0x600DF00D
    movs r0, r7                     @ CpuSet, to fill three halfwords
    mov r1, sp
    ldr r2, =1 << 24 | 3
    swi 0x0B << \shift
    expect_stored 4, 0x38373231
    movs r0, #8                     @ LZ77UnCompReadNormalWrite8bit
    adds r0, r7
    mov r1, sp
    swi 0x11 << \shift
    expect_stored 4, 0x62616261
    movs r0, #20                    @ RLUnCompReadNormalWrite8bit
    adds r0, r7
    mov r1, sp
    swi 0x14 << \shift
    expect_stored 4, 0x7A7A7A7A
    movs r0, #1
    b 8f
9:  movs r0, #0
8:  add sp, #32
    bx lr
    .ltorg
    .endm

    @ A DLDI driver's `startup`, and four bytes on, its `isInserted` in Thumb code.
    .ascii "<bios driver...>"
    b 1f
    .thumb
    swi 0x0F
    b 2f
2:  movs r0, #1
    bx lr
    .arm
    .balign 4
3:  .ascii "12345678"
    .byte 0x10, 8, 0, 0, 0x20, 'a', 'b', 0x30, 1, 0, 0, 0
    .byte 0x30, 8, 0, 0, 0x85, 'z', 0, 0
    .word 0x600DF00D
1:  push {r4-r8, lr}
    mov r6, #0x04000000
    adr r7, 3b
    adr r8, 5f
    bl 4f
    cmp r0, #0
    addne r8, r8, #1
    blxne r8
    pop {r4-r8, pc}
5:  .thumb
    calls 0
    .arm
    .balign 4
4:  calls 16
    .ascii "<...bios driver>"
