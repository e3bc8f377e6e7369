#!/bin/sh
# A launcher, which starts the emulator proper and waits for it.
sleep 60 &
echo "window $!"
wait
