@ Leaves the console as the worst loader might, then starts the program at 0x02000000. It runs from
@ any address just past that program.

    .section .text.dirty_loader, "ax"
    .arm
    .global dirty_loader

    .macro put address, value, store=str
    ldr r0, =\address
    ldr r1, =\value
    \store r1, [r0]
    .endm

    .macro fill from, to
    ldr r0, =\from
    ldr r1, =\to
    bl 1f
    .endm

    .macro cp15 value, register, more, index
    ldr r0, =\value
    mcr p15, 0, r0, \register, \more, \index
    .endm

dirty_loader:
    .ascii "<dirty loader..>"
    msr cpsr_c, #0xD2               @ IRQ mode
    ldr r4, =0xA55A7E69
    .irp register, r5, r6, r7, r8, r9, r10, r11
    mov \register, r4
    .endr
    mov sp, #1

    ldr r0, =.Lend - .Lhere - 8     @ main RAM, which has the program's zeroed statics
.Lhere:
    add r0, r0, pc
    ldr r1, =0x023FF000
    bl 1f
    cp15 0x027C000A, c9, c1, 0      @ TCM, somewhere else
    cp15 0x00000020, c9, c1, 1
    cp15 0x0000003F, c6, c7, 0      @ one region over everything
    cp15 0x33333333, c5, c0, 2
    cp15 0x33333333, c5, c0, 3
    cp15 0x00052079, c1, c0, 0      @ vectors in the BIOS
    fill 0x027C0000, 0x027C4000
    fill 0x01000000, 0x01008000

    put 0x04000304, 0x020F          @ screens swapped
    put 0x04000240, 0x80808080
    put 0x04000244, 0x8080, strh
    put 0x04000246, 0x80, strb
    put 0x04000248, 0x8080, strh
    fill 0x06800000, 0x068A4000     @ VRAM, then every bank over the backgrounds
    put 0x04000240, 0x81848181
    put 0x04000244, 0x8181, strh
    put 0x04000246, 0x81, strb
    put 0x04000248, 0x8181, strh
    fill 0x05000000, 0x05000800     @ palettes
    fill 0x07000000, 0x07000800     @ sprites
    .irp engine, 0x04000000, 0x04001000
    fill \engine + 0x08, \engine + 0x48
    put \engine, 0xC001FF15
    put \engine + 0x4C, 0xFFFF      @ mosaic
    put \engine + 0x50, 0x3FFF      @ darken
    put \engine + 0x54, 0x10
    put \engine + 0x6C, 0x4008      @ fade
    .endr
    fill 0x04000330, 0x040003B0     @ edges, rear plane, fog and toon
    put 0x04000340, 31
    put 0x04000060, 0x40FF, strh

    put 0x04000440, 0               @ a matrix on each stack, and a scale in each matrix
    put 0x04000444, 0
    .irp mode, 0, 3, 2
    put 0x04000440, \mode
    .rept 3
    put 0x0400046C, 0x800
    .endr
    .endr
    .rept 5
    put 0x04000444, 0
    .endr
    put 0x04000580, 0x40402020
    put 0x040004A4, 0x001F00CF
    put 0x040004A8, 0x5C000000
    put 0x040004C4, 0x7FFFFFFF
    put 0x04000500, 0               @ a triangle and two thirds
    .irp vertex, 0x000, 0x040, 0x10000, 0x020, 0x8000
    put 0x04000490, \vertex
    .endr
    put 0x04000400, 0x34191816      @ four long commands, with two parameters between them
    put 0x04000400, 1
    put 0x04000400, 2

    put 0x04000280, 0               @ the maths unit, in its narrow modes
    put 0x040002B0, 0
    put 0x04000100, 0x00C0FF00      @ a timer that interrupts
    put 0x040000D4, 0x02300000      @ DMA over the backdrop colour, on every line
    put 0x040000D8, 0x05000000
    put 0x040000DC, 0x93400001
    put 0x04000004, 0x38, strh
    put 0x04000210, 0x003F3F7F
    put 0x04000208, 1
    mov pc, #0x02000000

1:  stm r0!, {r4-r11}
    cmp r0, r1
    blo 1b
    bx lr
    .ltorg
.Lend:
    .ascii "<..dirty loader>"
