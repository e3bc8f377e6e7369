//! The four places, and their files in the ROM.

use ferrids::assets::{CollisionData, SceneryData};
use ferrids::prelude::*;
use ferrids::storage::{AssetFile, StreamFile};
use ferrids_assets::{collision_file, image_file, music_file, rom_path, scenery_file, stream_file};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Place {
    #[default]
    Harbour,
    Mistwood,
    Vault,
    Lighthouse,
}

/// One mesh gives both what is seen and what is walked on.
pub struct PlaceFiles {
    pub scenery: AssetFile<SceneryData<'static>>,
    pub ground: AssetFile<CollisionData<'static>>,
    pub layout: &'static str,
    /// The picture on its chapter's page.
    pub page: AssetFile<ImageData<'static>>,
    pub chart: AssetFile<ImageData<'static>>,
    pub song: AssetFile<SongData<'static>>,
    pub ambience: StreamFile,
}

impl Place {
    pub const ALL: [Self; 4] = [Self::Harbour, Self::Mistwood, Self::Vault, Self::Lighthouse];

    pub fn next(self) -> Option<Self> {
        Self::ALL.get(self as usize + 1).copied()
    }

    pub fn name(self) -> &'static str {
        ["Tallow Harbour", "Mistwood", "The Glass Vault", "The Lighthouse"][self as usize]
    }

    /// The camera's distance and pitch.
    pub fn framing(self) -> (F32, Angle) {
        match self {
            Self::Harbour | Self::Mistwood => (fx!(8), deg!(33)),
            Self::Vault => (fx!(9), deg!(50)),
            Self::Lighthouse => (fx!(11), deg!(27)),
        }
    }

    pub fn files(self) -> PlaceFiles {
        match self {
            Self::Harbour => PlaceFiles {
                scenery: scenery_file!(
                    "assets/world/harbour.obj",
                    bake = "assets/world/harbour.toml",
                    chunk_size = 5,
                    double_sided = "plants, glow",
                    no_shadow = "plants, glow",
                    without = "fence"
                ),
                ground: collision_file!(
                    "assets/world/harbour.obj",
                    without = "plants, glow, leaves"
                ),
                layout: rom_path!("harbour.txt"),
                page: image_file!("assets/ui/chapter1.png"),
                chart: image_file!("assets/world/harbour_map.png"),
                song: music_file!("assets/music/harbour.xm"),
                ambience: stream_file!("assets/ambience/harbour.ogg", loop_start = 0),
            },
            Self::Mistwood => PlaceFiles {
                scenery: scenery_file!(
                    "assets/world/mistwood.obj",
                    bake = "assets/world/mistwood.toml",
                    chunk_size = 5,
                    double_sided = "plants, glow",
                    no_shadow = "plants, glow",
                    without = "ghost"
                ),
                ground: collision_file!(
                    "assets/world/mistwood.obj",
                    without = "plants, glow, leaves"
                ),
                layout: rom_path!("mistwood.txt"),
                page: image_file!("assets/ui/chapter2.png"),
                chart: image_file!("assets/world/mistwood_map.png"),
                song: music_file!("assets/music/mistwood.xm"),
                ambience: stream_file!("assets/ambience/mistwood.ogg", loop_start = 0),
            },
            Self::Vault => PlaceFiles {
                scenery: scenery_file!(
                    "assets/world/vault.obj",
                    bake = "assets/world/vault.toml",
                    chunk_size = 5,
                    double_sided = "plants, glow",
                    no_shadow = "plants, glow",
                    without = "ghost"
                ),
                ground: collision_file!("assets/world/vault.obj", without = "plants, glow"),
                layout: rom_path!("vault.txt"),
                page: image_file!("assets/ui/chapter3.png"),
                chart: image_file!("assets/world/vault_map.png"),
                song: music_file!("assets/music/vault.xm"),
                ambience: stream_file!("assets/ambience/vault.ogg", loop_start = 0),
            },
            Self::Lighthouse => PlaceFiles {
                scenery: scenery_file!(
                    "assets/world/lighthouse.obj",
                    bake = "assets/world/lighthouse.toml",
                    chunk_size = 5,
                    double_sided = "plants",
                    no_shadow = "plants",
                    without = "fence"
                ),
                ground: collision_file!("assets/world/lighthouse.obj", without = "plants"),
                layout: rom_path!("lighthouse.txt"),
                page: image_file!("assets/ui/chapter4.png"),
                chart: image_file!("assets/world/lighthouse_map.png"),
                song: music_file!("assets/music/snuffer.xm"),
                ambience: stream_file!("assets/ambience/lighthouse.ogg", loop_start = 0),
            },
        }
    }
}
