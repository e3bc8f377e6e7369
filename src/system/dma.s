@ libnds holds it unsafe to start or stop DMA from code in main RAM, and gives each write a moment.

    .arm
@ Writes r1, r2 and r3 to the channel at r0.
    .section .itcm.dma_start, "ax"
    .global __ferrids_dma_start
    .type __ferrids_dma_start, %function
__ferrids_dma_start:
    stm r0, {{r1-r3}}
    b 1f
1:  bx lr

@ Stops the channel at r0. Its trigger and repeat go first, so that it cannot start as it is stopped.
    .section .itcm.dma_stop, "ax"
    .global __ferrids_dma_stop
    .type __ferrids_dma_stop, %function
__ferrids_dma_stop:
    .irp bits, 0x3A00, 0x8000
    ldrh r1, [r0, #10]
    bic r1, r1, #\bits
    strh r1, [r0, #10]
    b 1f
1:  b 2f
2:
    .endr
    bx lr
