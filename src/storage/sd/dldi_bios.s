@ The BIOS's calls, for a DLDI driver. The numbers are GBATEK's "BIOS Function Summary".
@
@ The BIOS's waits need its own interrupt handler, so those are served here, with the game's interrupts
@ running. The rest go to the BIOS itself. The linker drops all this from a game with no storage.

    .pushsection .text.__ferrids_call_driver, "ax"
    .arm
    .balign 4
    .global __ferrids_call_driver
    @ Calls r3 with r0 to r2, and serves the BIOS's calls until it returns.
__ferrids_call_driver:
    push {{r4-r6, lr}}
    mrs r4, cpsr
    msr cpsr_c, #0xD3
    ldr sp, =.Lsupervisor_stack_top
    msr cpsr_c, r4
    ldr r4, =__swi_handler
    ldr r5, [r4]
    adr r6, .Lbios_call
    str r6, [r4]
    blx r3
    str r5, [r4]
    pop {{r4-r6, pc}}

.Lbios_call:
    push {{r4-r6, r12, lr}}
    ldrb r12, [lr, #-2]             @ the number is here in both ARM and Thumb code
    ldr r4, =0x017FFA78             @ a bit for each that is served: all but SoftReset and CustomPost
    mov r4, r4, lsr r12
    tst r4, #1
    popeq {{r4-r6, r12, lr}}
    ldreq pc, =__swi_refused
    mrs r4, spsr
    push {{r4}}
    and r4, r4, #0x80
    orr r4, r4, #0x5F
    msr cpsr_c, r4                  @ system mode, with interrupts as the driver had them
    push {{r2, lr}}
    bl .Lserve
    pop {{r2, lr}}
    msr cpsr_c, #0xD3
    pop {{r4}}
    msr spsr_fsxc, r4
    pop {{r4-r6, r12, lr}}
    movs pc, lr

.Lserve:
    cmp r12, #0x0F                  @ IsDebugger: the BIOS's own is wrong while the cache is on
    moveq r0, #0
    bxeq lr
    cmp r12, #0x06                  @ Halt
    bhi .Lpass_on
    moveq r0, #0
    mcreq p15, 0, r0, c7, c0, 4
    bxeq lr
    cmp r12, #0x04
    bhs .Lwait_for_interrupt
1:  subs r0, r0, #1                 @ WaitByLoop
    bgt 1b
    bx lr

    @ IntrWait, or VBlankIntrWait. The flags are kept from the dispatcher until one has been seen.
.Lwait_for_interrupt:
    movhi r0, #1
    movhi r1, #1
    mov r12, #0x04000000
    mov r6, #1
    str r12, [r12, #0x208]          @ IME off
    ldr r4, [r12, #0x210]
    bic r5, r4, r1
    str r5, [r12, #0x210]
    cmp r0, #0
    strne r1, [r12, #0x214]         @ only a new one will do
    str r6, [r12, #0x208]
2:  ldr r5, [r12, #0x214]
    ands r5, r5, r1
    beq 2b
    str r12, [r12, #0x208]
    bic r5, r5, r4
    str r5, [r12, #0x214]           @ those that no handler will acknowledge
    ldr r5, [r12, #0x210]
    and r4, r4, r1
    orr r5, r5, r4
    str r5, [r12, #0x210]
    str r6, [r12, #0x208]
    bx lr

    @ Repeats the call with the vectors in the BIOS, and with their protection region over it.
.Lpass_on:
    msr cpsr_c, #0xDF
    mrc p15, 0, r4, c6, c5, 0
    mrc p15, 0, r5, c5, c0, 2
    ldr r6, =0xFFFF0000 + (15 << 1) + 1
    mcr p15, 0, r6, c6, c5, 0
    orr r6, r5, #3 << 20            @ it reads its own tables
    mcr p15, 0, r6, c5, c0, 2
    mrc p15, 0, r6, c1, c0, 0
    orr r6, r6, #1 << 13
    mcr p15, 0, r6, c1, c0, 0
    push {{r6, lr}}
    sub r12, r12, #0x09
    add pc, pc, r12, lsl #3
    nop
    .irp number, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24
    swi \number << 16
    b 3f
    .endr
3:  pop {{r6, lr}}
    bic r6, r6, #1 << 13
    mcr p15, 0, r6, c1, c0, 0
    mcr p15, 0, r5, c5, c0, 2
    mcr p15, 0, r4, c6, c5, 0
    bx lr
    .ltorg
    .popsection

    .pushsection .bss.__ferrids_supervisor_stack, "aw", %nobits
    .balign 8
    .space 128
.Lsupervisor_stack_top:
    .popsection
