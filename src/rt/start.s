@ The ARM9's first instructions. A loader may leave any privileged mode, any CP15 state, interrupts
@ on and DMA running. linker/arm9.ld has the addresses.

    .section .text._start, "ax"
    .arm
    .global _start
_start:
    @ Menus know homebrew that needs no patching by these four instructions.
    mov r0, #0x04000000
    str r0, [r0, #0x208]            @ IME off
    mov r0, #0x13
    msr cpsr_fc, r0
    msr cpsr_c, #0xDF               @ system mode, with interrupts masked

    @ If the data cache is on, part of this program may be only there. Write it back.
    mov r1, #0
    mrc p15, 0, r0, c1, c0, 0
    tst r0, #4
    beq 2f
1:  mcr p15, 0, r1, c7, c10, 2
    adds r1, r1, #0x40000000        @ each way
    bcc 1b
    add r1, r1, #32                 @ of each line
    cmp r1, #1024
    bne 1b
2:  mov r1, #0
    mcr p15, 0, r1, c7, c10, 4      @ drain the write buffer
    mov r0, #0x78
    mcr p15, 0, r0, c1, c0, 0       @ protection, caches and TCM off
    mcr p15, 0, r1, c7, c5, 0       @ empty both caches
    mcr p15, 0, r1, c7, c6, 0
    mcr p15, 0, r1, c9, c0, 0       @ and unlock them
    mcr p15, 0, r1, c9, c0, 1

    ldr r0, =__stack_bottom + (5 << 1)
    mcr p15, 0, r0, c9, c1, 0       @ DTCM, 512 << 5 bytes
    mov r0, #16 << 1
    mcr p15, 0, r0, c9, c1, 1       @ ITCM, mirrored over 512 << 16 bytes from 0

    @ A region of 2^bits bytes. A higher number wins, and outside them all every access faults.
    .macro region number, base, bits
    ldr r0, =\base + ((\bits - 1) << 1) + 1
    mcr p15, 0, r0, c6, c\number, 0
    .endm
    region 0, 0x04000000, 26        @ registers, palettes, VRAM and OAM
    region 1, 0x02000000, 24        @ main RAM, which a DS repeats four times
    region 3, __itcm_start, 15
    region 4, __stack_bottom, 14
    region 5, 0, 12                 @ the vectors: they can run, but a null pointer cannot read them
    region 6, 0x08000000, 26        @ Slot-2
    mcr p15, 0, r1, c6, c7, 0       @ kept for the guard of a stack in main RAM

    @ Main RAM is cached, but not at its last addresses, which the ARM7 and loaders use.
    ldr r0, =0x04004008             @ SCFG_EXT9, which only DSi mode can read
    ldr r0, [r0]
    tst r0, #1 << 15                @ with all 16 MiB
    bne 3f
    region 2, 0x02000000, 22
    mov r0, #1 << 2
    b 4f
3:  region 2, 0x02FF0000, 16
    mov r0, #1 << 1
4:  mcr p15, 0, r0, c2, c0, 0       @ the region that is cached, and written back
    mcr p15, 0, r0, c2, c0, 1
    mcr p15, 0, r0, c3, c0, 0
    ldr r0, =0x03033333
    mcr p15, 0, r0, c5, c0, 2       @ data permissions, a nibble a region
    ldr r0, =0x00303330
    mcr p15, 0, r0, c5, c0, 3       @ code permissions
    ldr r0, =0x0005107D             @ both TCMs, both caches, protection, and vectors at 0
    mcr p15, 0, r0, c1, c0, 0

    ldr r0, =__itcm_start
    ldr r1, =__itcm_load
    ldr r2, =__itcm_end
    bl 5f
    ldr r0, =__dtcm_start
    ldr r1, =__dtcm_load
    ldr r2, =__dtcm_end
    bl 5f

    msr cpsr_c, #0xD2
    ldr sp, =__irq_stack_top
    msr cpsr_c, #0xDF
    ldr sp, =__stack_top
    bl {take_over}

    ldr r0, =__bss_start
    ldr r1, =__bss_end
    .irp register, r4, r5, r6, r7, r8, r9, r10, r11
    mov \register, #0
    .endr
6:  cmp r0, r1
    stmlo r0!, {{r4-r11}}
    blo 6b
    mov lr, #0
    b {boot}

    @ Copies from r1 to r0..r2, which is a multiple of 32 bytes.
5:  cmp r0, r2
    ldmlo r1!, {{r4-r11}}
    stmlo r0!, {{r4-r11}}
    blo 5b
    bx lr
    .ltorg
