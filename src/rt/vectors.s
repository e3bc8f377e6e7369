@ The exception vectors, at the start of ITCM, and the code that they lead to. No BIOS is involved,
@ but for a DLDI driver's calls to it.

    .section .vectors, "ax"
    .arm
    @ The table runs at address 0, but is linked at the last mirror of ITCM. Each branch adds the
    @ difference, so that its handler runs where constants can be read.
    .irp handler, .Lnull_call, .Lundefined, .Lswi, .Lprefetch, .Ldata, .Lundefined, .Lirq, .Lundefined
    .word 0xEA000000 + ((\handler + 0x01FF8000 - . - 8) >> 2)
    .endr

.Lirq:
    sub lr, lr, #4
    push {{r0-r3, r12, lr}}
    msr cpsr_c, #0xDF               @ over to the game's stack
    mov r0, sp
    ldr r1, __stack_limit
    cmp r0, r1
    blo .Loverflow
    bic sp, sp, #7
    push {{r0, lr}}
    bl {interrupt}
    .global __irq_return            @ a backtrace crosses to the interrupted code from here
__irq_return:
    pop {{r0, lr}}
    mov sp, r0
    msr cpsr_c, #0xD2
    pop {{r0-r3, r12, lr}}          @ in two steps, since melonDS gives `ldm sp!, {{pc}}^` the wrong sp
    movs pc, lr

    .global __stack_limit
__stack_limit:                      @ of the running stack, which src/seam/console/context.s changes
    .word __stack_floor + 192       @ the canary, and room for the dispatcher
    .word __stack_ceiling

    @ Starts a `Frame` on the exception stack, with an `Exception` in r0.
    .macro save exception
    ldr sp, =.Lexception_stack_top
    push {{r0-r12, lr}}
    mov r0, #\exception
    b .Lexception
    .endm

.Lnull_call:
    msr cpsr_c, #0xD7
    save 0
.Lundefined:
    save 1
.Lswi:
    ldr pc, __swi_handler
    .global __swi_handler, __swi_refused
__swi_handler:                      @ src/storage/sd/dldi_bios.s changes it while a driver runs
    .word __swi_refused
__swi_refused:
    save 2
.Lprefetch:
    save 3
.Ldata:
    save 4
.Loverflow:
    msr cpsr_c, #0xD7
    save 5

.Lexception:
    sub sp, sp, #8
    stm sp, {{sp, lr}}^             @ the game's own, which are banked away
    nop
    mov r1, sp
    mrs r2, spsr
    bl {exception}
    add sp, sp, #8
    pop {{r0-r12, lr}}
    movs pc, lr

    @ Jumps to r1 with r0 as it is, on the exception stack, since the game's may be nearly full.
    .global __leave_game_stack
__leave_game_stack:
    ldr r2, =.Lexception_stack_top
    sub r3, r2, sp
    cmp r3, #4096                   @ unless it is in use already
    movhi sp, r2
    bx r1
    .ltorg

    .section .dtcm.irq_stack, "aw"
    .balign 8
    .space 20
    .global __irq_resume
__irq_resume:
    .space 4
    .global __irq_stack_top
__irq_stack_top:

    .section .bss.exception_stack, "aw", %nobits
    .balign 8
    .space 4096
.Lexception_stack_top:
