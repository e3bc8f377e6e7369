#!/bin/sh
# Stands in for desktop melonDS: prints the settings that it would read.
cat "$XDG_CONFIG_HOME/melonDS/melonDS.toml"
