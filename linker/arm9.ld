/* The ARM9's memory. src/rt/start.s sets the protection unit to match. */
MEMORY {
    /* The last mirror below main RAM, so that a plain branch reaches either from the other. */
    ITCM : ORIGIN = 0x01FF8000, LENGTH = 32K
    /* Longer than it is, so that a program that is too big links, and the packer gives its sizes. */
    RAM  : ORIGIN = 0x02000000, LENGTH = 128M
    DTCM : ORIGIN = 0x0E000000, LENGTH = 16K
    /* Not memory: the packer moves these asset files into the ROM's file system. */
    FILES : ORIGIN = 0x80000000, LENGTH = 1024M
}

/* The last 64 KiB belong to loaders, the firmware's settings and the page shared with the ARM7. */
__ram_end = 0x023F0000;

/* Nothing is mapped below DTCM, and the stack is at its bottom, so an overflow faults. */
__stack_bottom = ORIGIN(DTCM);
__dtcm_end = ORIGIN(DTCM) + LENGTH(DTCM);

ENTRY(_start)

SECTIONS {
    .text : {
        __text_start = .;
        KEEP(*(.text._start))
        *(.text .text.*)
        __text_end = .;
        . = ALIGN(32);
    } > RAM

    /* Never written, so never dirty in the cache: DMA can read it without a flush. */
    .rodata : {
        __rodata_start = .;
        *(.rodata .rodata.*)
        . = ALIGN(4);
        __tests_start = .;
        KEEP(*(.ferrids_tests))
        __tests_end = .;
        . = ALIGN(32);
        __rodata_end = .;
    } > RAM

    .data : {
        *(.data .data.*)
        . = ALIGN(32);
    } > RAM

    .itcm : {
        KEEP(*(.vectors))
        *(.itcm .itcm.*)
        . = ALIGN(32);
    } > ITCM AT > RAM
    __itcm_start = ADDR(.itcm);
    __itcm_end = ADDR(.itcm) + SIZEOF(.itcm);
    __itcm_load = LOADADDR(.itcm);

    .dtcm __dtcm_end - SIZEOF(.dtcm) : {
        *(.dtcm .dtcm.*)
        . = ALIGN(32);
    } > DTCM AT > RAM
    __dtcm_start = ADDR(.dtcm);
    __dtcm_load = LOADADDR(.dtcm);
    __stack_top = ADDR(.dtcm);

    .bss (NOLOAD) : ALIGN(32) {
        __bss_start = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(32);
    } > RAM

    /* Empty unless the game asks for a stack in main RAM. The guard is aligned to its size. */
    .stack (NOLOAD) : {
        __stack_guard = .;
        KEEP(*(.stack.guard))
        __stack_guard_end = .;
        KEEP(*(.stack.body))
        __bss_end = .;
    } > RAM

    /* The stack that `main` runs on. */
    __stack_floor = SIZEOF(.stack) > 0 ? __stack_guard_end : __stack_bottom;
    __stack_ceiling = SIZEOF(.stack) > 0 ? __bss_end - 32 : __stack_top;

    .files : { *(.ferrids_files.*) } > FILES AT > FILES

    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.*) }
}

ASSERT(SIZEOF(.dtcm) <= 12K, "statics take over 12 KiB of DTCM's 16, leaving under 4 for the stack")
