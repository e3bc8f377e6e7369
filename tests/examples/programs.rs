//! Each example as a module, with a test that plays it.

#![allow(unused_attributes, reason = "an example's file starts as a crate's does")]
#![allow(clippy::duplicate_mod, reason = "each example has its own `common`")]

use ferrids::Ds;

macro_rules! examples {
    ($($name:ident $source:literal)*) => {
        $(
            #[path = $source]
            mod $name;

            #[test]
            fn $name() {
                crate::playing::play(stringify!($name));
            }
        )*

        /// Each one's name and `main`.
        pub const ALL: &[(&str, fn(Ds) -> !)] = &[$((stringify!($name), $name::ENTRY)),*];
    };
}

examples! {
    affine "../../examples/affine.rs"
    alpha_fog "../../examples/alpha_fog.rs"
    alpha_test "../../examples/alpha_test.rs"
    animation "../../examples/animation.rs"
    antialiasing "../../examples/antialiasing.rs"
    autosave "../../examples/autosave.rs"
    background_loading "../../examples/background_loading.rs"
    baked_room "../../examples/baked_room.rs"
    bitmap "../../examples/bitmap.rs"
    blending "../../examples/blending.rs"
    box_test "../../examples/box_test.rs"
    camera "../../examples/camera.rs"
    canvas "../../examples/canvas.rs"
    clear_color "../../examples/clear_color.rs"
    clear_image "../../examples/clear_image.rs"
    clock "../../examples/clock.rs"
    colored_polygon "../../examples/colored_polygon.rs"
    compressed_texture "../../examples/compressed_texture.rs"
    conformance "../../examples/conformance/main.rs"
    courtyard "../../examples/courtyard/main.rs"
    crab_court "../../examples/crab_court/main.rs"
    culling "../../examples/culling.rs"
    decal "../../examples/decal.rs"
    depth_buffering "../../examples/depth_buffering.rs"
    depth_equal "../../examples/depth_equal.rs"
    directional_light "../../examples/directional_light.rs"
    display_list "../../examples/display_list.rs"
    dual_screen "../../examples/dual_screen.rs"
    edge_marking "../../examples/edge_marking.rs"
    files "../../examples/files.rs"
    fog "../../examples/fog.rs"
    gpu_usage "../../examples/gpu_usage.rs"
    heap "../../examples/heap.rs"
    hello "../../examples/hello.rs"
    highlight "../../examples/highlight.rs"
    input "../../examples/input.rs"
    level "../../examples/level/main.rs"
    lighting_formulas "../../examples/lighting_formulas.rs"
    lightmap_2d "../../examples/lightmap_2d.rs"
    lit_cube "../../examples/lit_cube.rs"
    live_pixels "../../examples/live_pixels.rs"
    live_texture "../../examples/live_texture.rs"
    materials "../../examples/materials.rs"
    microphone "../../examples/microphone.rs"
    model "../../examples/model.rs"
    motion_blur "../../examples/motion_blur.rs"
    multiplayer "../../examples/multiplayer/main.rs"
    music "../../examples/music.rs"
    painter "../../examples/painter/main.rs"
    picking "../../examples/picking.rs"
    picture_under_3d "../../examples/picture_under_3d.rs"
    point_lights "../../examples/point_lights.rs"
    position_test "../../examples/position_test.rs"
    primitives "../../examples/primitives.rs"
    profiler "../../examples/profiler.rs"
    projections "../../examples/projections.rs"
    save "../../examples/save.rs"
    scanlines "../../examples/scanlines.rs"
    scenery "../../examples/scenery/main.rs"
    script "../../examples/script.rs"
    selftest "../../examples/selftest/main.rs"
    shadow_volume "../../examples/shadow_volume.rs"
    shared_palette "../../examples/shared_palette.rs"
    sorted_translucency "../../examples/sorted_translucency.rs"
    sound "../../examples/sound.rs"
    sound_capture "../../examples/sound_capture.rs"
    sprites "../../examples/sprites.rs"
    stream "../../examples/stream.rs"
    terminal "../../examples/terminal/main.rs"
    text "../../examples/text/main.rs"
    text_over_3d "../../examples/text_over_3d.rs"
    texture "../../examples/texture.rs"
    texture_formats "../../examples/texture_formats.rs"
    texture_matrix "../../examples/texture_matrix.rs"
    texture_wrap "../../examples/texture_wrap.rs"
    tile_palettes "../../examples/tile_palettes.rs"
    tiled_map "../../examples/tiled_map/main.rs"
    tiles "../../examples/tiles.rs"
    timers "../../examples/timers.rs"
    toon "../../examples/toon.rs"
    translucency "../../examples/translucency.rs"
    translucent_texture "../../examples/translucent_texture.rs"
    two_pass "../../examples/two_pass.rs"
    vertex_commands "../../examples/vertex_commands.rs"
}
