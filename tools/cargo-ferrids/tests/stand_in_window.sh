#!/bin/sh
# Stands in for desktop melonDS: does what the test says, in the folder of its settings.
cd "$XDG_CONFIG_HOME/melonDS" && eval "$IN_WINDOW"
