@ The room for a flashcart's driver, which its menu writes here before it starts the game. The layout
@ is GBATEK's "DS Cart DLDI Driver". The linker drops it from a game that never names it.

    .pushsection .data.__ferrids_dldi, "aw"
    .arm
    .balign 64
    .global __ferrids_dldi
__ferrids_dldi:
    .word 0xBF8DA5ED
    .asciz " Chishm"
    .byte 1, 15, 0, 15              @ version, size, fix-ups, room: some drivers need all 32 KiB
    .asciz "Default (No interface)" @ some patchers take no other name
    .balign 64, 0
    .word __ferrids_dldi, __ferrids_dldi + 0x8000
    .space 24                       @ no glue, table of offsets or zeroed statics
    .ascii "DLDI"
    .word 0                         @ it can do nothing
    .rept 6
    .word __ferrids_dldi + 0x80
    .endr
    mov r0, #0
    bx lr
    .space 0x8000 - 0x88
    .space 128                      @ hbmenu wants this much of the program after the room
    .popsection
