#!/usr/bin/env bash
# Redraws docs/gallery/ and writes docs/gallery.md, from the examples. `./dev gallery` runs it.
# With --page, it writes only the page, and builds nothing.
set -euo pipefail
cd "$(dirname "$0")/.."

# Every example, in the order to learn them.
page() {
    cat <<'PAGE'
# Gallery

Each example is a short program about one thing. Run one from this repository with
`cargo ferrids run --example NAME`. Its second screen says what it shows and which keys to press, and in
most of the 3D ones, holding B turns the effect off. `./dev gallery` makes this page, on melonDS 0.9.3.

The examples share a few shapes, a main loop and their captions, in [`common`](../examples/common/mod.rs).
To copy one into a project of your own, take what it uses of those, but not its `caption!`. `hello` and
`lit_cube` have no caption, so they are the easiest to start from.
PAGE
    group "First steps" "Text, the buttons, and a first 3D picture. Start with [A first game](tutorial.md)." \
        hello input lit_cube model
    group "Polygons" "What the 3D engine draws, and how a game sends it. See [Drawing in 3D](3d.md)." \
        clear_color colored_polygon primitives culling vertex_commands display_list
    group "Cameras and depth" "Where things land on the screen, and which is in front." \
        camera projections depth_buffering depth_equal
    group "Textures" "Pictures on polygons. See [Textures](textures.md)." \
        texture texture_wrap texture_formats compressed_texture decal texture_matrix shared_palette \
        live_texture
    group "Light" "From one light to baked shadows. [Lighting](lighting.md) explains each term." \
        directional_light materials point_lights baked_room lightmap_2d toon highlight shadow_volume fog
    group "Translucency" "Things that show what is behind them, and the order that they need." \
        translucency translucent_texture alpha_test sorted_translucency two_pass
    group "Whole-frame effects" "Settings that change the finished 3D picture." \
        antialiasing edge_marking clear_image motion_blur dual_screen
    group "Asking the 3D engine" "The hardware can say what is in view, and where." \
        box_test position_test picking gpu_usage
    group "Characters and levels" "The parts of a 3D game. See [Characters](animation.md), [A room in Blender](blender.md), [Scenery](scenery.md) and [Collision](collision.md)." \
        animation courtyard scenery level
    group "2D" "Layers and sprites, which cost no polygons. See [The 2D engines](2d.md)." \
        tiles sprites bitmap affine blending tile_palettes canvas scanlines live_pixels tiled_map
    group "2D with 3D, and text" "The 3D picture is one layer among the others. See also [Text](text.md)." \
        text_over_3d picture_under_3d alpha_fog painter text terminal
    group "Sound" "Effects, music and the microphone. See [Sound](sound.md)." \
        sound stream music sound_capture microphone
    group "Files, saves and the system" "What a longer game needs. See [Files](files.md) and [Saves](saves.md)." \
        files save heap timers clock profiler
    group "Scripts and jobs" "Things that take more than a frame. See [Scripts and jobs](tasks.md)." \
        script background_loading autosave
    group "Wireless" "Several consoles in one game. See [Playing together](wireless.md). Its picture is from the host's console." \
        multiplayer
    group "A whole game" "Many of these parts together, in a few hundred lines. [The Last Lantern](../games/lantern) is a larger one." \
        crab_court
    group "Checking a console" "Run these on a real DS to compare it with the emulators." \
        selftest conformance lighting_formulas
}

group() { # title, sentence, examples
    printf '\n## %s\n\n%s\n\n| Picture | Example |\n| --- | --- |\n' "$1" "$2"
    local name source about
    for name in "${@:3}"; do
        source=examples/$name.rs
        [ -f "$source" ] || source=examples/$name/main.rs
        # The doc comment's first paragraph, and its list of keys.
        about=$(awk '!/^\/\/!/ { exit }
            /^\/\/!$/ { later = 1 }
            !later { printf " %s", substr($0, 5) }
            /^\/\/! - / { sub(/:/, "**:"); printf "<br>**%s", substr($0, 7) }' "$source")
        echo "| ![$name](gallery/$name.png) | [\`$name\`](../$source)<br>${about# } |"
    done
}

shoot() { # example, picture, options
    "$FERRIDS_TOOL" run "$roms/$1.nds" --headless --screenshot "docs/gallery/$2.png" "${@:3}" >/dev/null
}

text=$(page)
echo "$text" >docs/gallery.md
[ "${1:-}" != --page ] || exit 0

roms=${CARGO_TARGET_DIR:-target}/ferrids/gallery
rm -rf "$roms"
"$FERRIDS_TOOL" build --examples --out "$roms"
for rom in "$roms"/*.nds; do
    name=$(basename "$rom" .nds)
    # Both screens, where the second has more than a caption.
    case $name in
    affine | crab_court | dual_screen | gpu_usage | profiler | sprites | tiles) how=(--frames 70) ;;
    live_pixels | music | terminal | text | tile_palettes) how=(--frames 70) ;;
    multiplayer) continue ;; # That core has no radio for it.
    conformance) how=(--frames 400) ;;
    selftest) how=(--frames 300) ;;
    courtyard | sound | stream | timers) how=(--frames 70 --screen bottom) ;;
    input) how=(--frames 70 --screen top --input "10-60: X; 20: touch 9,9") ;;
    *) how=(--frames 70 --screen top) ;;
    esac
    shoot "$name" "$name" "${how[@]}"
done
linked=(run --example multiplayer --host --frames 420 --screen top --screenshot)
"$FERRIDS_TOOL" "${linked[@]}" docs/gallery/multiplayer.png --consoles 2 >/dev/null
"$FERRIDS_TOOL" "${linked[@]}" docs/pictures/multiplayer.png --consoles 4 >/dev/null
cp tools/cargo-ferrids/template_2d/tests/pictures/hill.png docs/gallery/fox.png
