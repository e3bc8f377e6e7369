#!/bin/sh
# A launcher, which starts the emulator proper and waits for it.
exec 3>"$HELD"
echo opened >&3
sleep 60 &
echo "window $!"
wait
