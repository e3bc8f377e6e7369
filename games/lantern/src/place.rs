//! The four places, and their files in the ROM.

use ferrids::assets::LevelData;
use ferrids::prelude::*;
use ferrids::storage::{AssetFile, StreamFile};
use ferrids_assets::{image_file, level_file, music_file, stream_file};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Place {
    #[default]
    Harbour,
    Mistwood,
    Vault,
    Lighthouse,
}

pub struct PlaceFiles {
    /// What is seen, its light, what is walked on, and what stands where.
    pub level: AssetFile<LevelData<'static>>,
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
                level: level_file!("assets/world/harbour.glb", chunk_size = 5),
                page: image_file!("assets/ui/chapter1.png"),
                chart: image_file!("assets/world/harbour_map.png"),
                song: music_file!("assets/music/harbour.xm"),
                ambience: stream_file!("assets/ambience/harbour.ogg", loop_start = 0),
            },
            Self::Mistwood => PlaceFiles {
                level: level_file!("assets/world/mistwood.glb", chunk_size = 5),
                page: image_file!("assets/ui/chapter2.png"),
                chart: image_file!("assets/world/mistwood_map.png"),
                song: music_file!("assets/music/mistwood.xm"),
                ambience: stream_file!("assets/ambience/mistwood.ogg", loop_start = 0),
            },
            Self::Vault => PlaceFiles {
                level: level_file!("assets/world/vault.glb", chunk_size = 5),
                page: image_file!("assets/ui/chapter3.png"),
                chart: image_file!("assets/world/vault_map.png"),
                song: music_file!("assets/music/vault.xm"),
                ambience: stream_file!("assets/ambience/vault.ogg", loop_start = 0),
            },
            Self::Lighthouse => PlaceFiles {
                level: level_file!("assets/world/lighthouse.glb", chunk_size = 9),
                page: image_file!("assets/ui/chapter4.png"),
                chart: image_file!("assets/world/lighthouse_map.png"),
                song: music_file!("assets/music/snuffer.xm"),
                ambience: stream_file!("assets/ambience/lighthouse.ogg", loop_start = 0),
            },
        }
    }
}
