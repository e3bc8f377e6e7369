//! The touch screen's pictures that stay in the ROM until they are wanted.

use ferrids::prelude::*;
use ferrids::storage::AssetFile;
use ferrids_assets::image_file;

use crate::place::Place;

type Picture = AssetFile<ImageData<'static>>;

pub const ENDING: Picture = image_file!("assets/ui/ending.png");

pub fn chapter(place: Place) -> Picture {
    match place {
        Place::Harbour => image_file!("assets/ui/chapter1.png"),
        Place::Mistwood => image_file!("assets/ui/chapter2.png"),
        Place::Vault => image_file!("assets/ui/chapter3.png"),
        Place::Lighthouse => image_file!("assets/ui/chapter4.png"),
    }
}

pub fn chart(place: Place) -> Picture {
    match place {
        Place::Harbour => image_file!("assets/world/harbour_map.png"),
        Place::Mistwood => image_file!("assets/world/mistwood_map.png"),
        Place::Vault => image_file!("assets/world/vault_map.png"),
        Place::Lighthouse => image_file!("assets/world/lighthouse_map.png"),
    }
}
