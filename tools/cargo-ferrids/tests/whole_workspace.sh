#!/bin/sh
# Cargo, with no package picked, so that dependencies get the features that `cargo test` gave them.
for word; do
    shift
    case $word in --package | path+*) ;; *) set -- "$@" "$word" ;; esac
done
exec "$REAL_CARGO" "$@"
