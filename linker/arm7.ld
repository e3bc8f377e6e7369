/* The ARM7's own work RAM. Loaders can fill it however the shared work RAM is split, and they take
   a program that runs there for homebrew. The last 512 bytes are the BIOS's. */
MEMORY {
    WRAM : ORIGIN = 0x03800000, LENGTH = 64K - 512
}

__stack_top = ORIGIN(WRAM) + LENGTH(WRAM);

ENTRY(_start)

SECTIONS {
    .text : {
        KEEP(*(.text._start))
        *(.text .text.* .rodata .rodata.*)
    } > WRAM

    /* Zeroed statics are stored as zeros, which spares start-up a loop. */
    .data : {
        *(.data .data.* .bss .bss.* COMMON)
        . = ALIGN(4);
    } > WRAM

    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.*) }
}

ASSERT(ADDR(.data) + SIZEOF(.data) <= 0x03807E00, "the firmware loads no further than 0x03807E00")
