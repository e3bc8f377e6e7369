#!/usr/bin/env bash
# Redraws docs/gallery/ and docs/gallery.md from the examples. `./dev gallery` runs it.
set -euo pipefail
cd "$(dirname "$0")/.."

roms=${CARGO_TARGET_DIR:-target}/ferrids/gallery
rm -rf "$roms"
"$FERRIDS_TOOL" build --examples --out "$roms"

shoot() { # example, picture, options
    "$FERRIDS_TOOL" run "$roms/$1.nds" --headless --screenshot "docs/gallery/$2.png" "${@:3}" >/dev/null
}

rows=
for rom in "$roms"/*.nds; do
    name=$(basename "$rom" .nds)
    source=examples/$name.rs
    [ -f "$source" ] || source=examples/$name/main.rs
    case $name in
    affine | crab_court | dual_screen | gpu_usage | profiler | sprites | tiles) how=(--frames 70) ;;
    canvas | files | microphone | music | save | scanlines | text | tile_palettes) how=(--frames 70) ;;
    background_loading | painter | tiled_map) how=(--frames 70) ;;
    conformance) how=(--frames 400) ;;
    selftest) how=(--frames 300) ;;
    bitmap | sound | stream | timers) how=(--frames 70 --screen bottom) ;;
    input) how=(--frames 70 --screen top --input "10-60: X; 20: touch 9,9") ;;
    *) how=(--frames 70 --screen top) ;;
    esac
    shoot "$name" "$name" "${how[@]}"
    about=$(awk '!/^\/\/! /{exit} {printf "%s ", substr($0, 5)}' "$source")
    rows+="| ![](gallery/$name.png) | [\`$name\`](../$source): $about|"$'\n'
done
shoot crab_court crab_court_play --frames 132 --input-file examples/crab_court/win.txt

cat >docs/gallery.md <<PAGE
# Gallery

Run one with \`cargo ferrids run --example NAME\`. In most of the 3D ones, holding B turns the effect
off. \`./dev gallery\` makes this page, on melonDS 0.9.3.

| Picture | Example |
| --- | --- |
${rows%$'\n'}
PAGE
