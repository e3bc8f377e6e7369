#!/bin/sh
# Notes what it is asked to download, and leaves a wrong wheel.
[ "$1" = --version ] && exit
echo "$*" >"$HOME/asked"
while [ "$1" != --dest ]; do shift; done
printf abc >"$2/wrong.whl"
