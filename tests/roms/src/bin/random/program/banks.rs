//! Handing the banks out, and getting them back.

use ferrids::video::vram::{Bank, Banks};
use ferrids::video::{CapturedFrame, Main, Screen, Sub, TextureMemory};

use super::dice::Dice;

/// Whatever takes a bank.
pub struct Users<'a> {
    pub main: &'a mut Screen<Main>,
    pub sub: &'a mut Screen<Sub>,
    pub textures: &'a mut TextureMemory,
}

macro_rules! banks {
    ($($field:ident $letter:literal: $($role:ident)*;)*) => {
        /// The banks that nothing has.
        pub struct Spare {
            $($field: Option<Bank<$letter>>,)*
            /// For each of the four kinds of extended palette, the letter of the bank that it has.
            extended: [Option<char>; 4],
        }

        impl Spare {
            pub fn new(banks: Banks) -> Self {
                Self { $($field: Some(banks.$field),)* extended: [None; 4] }
            }

            /// Gives a bank one of its roles, if it is spare.
            pub fn give(&mut self, letter: char, dice: &mut Dice, users: Users<'_>, has_3d: bool) {
                match letter {
                    $($letter => if let Some(bank) = self.$field.take() {
                        type Give = fn(&mut Spare, Bank<$letter>, Users<'_>, bool);
                        let roles: &[Give] = &[$(|spare, bank, users, has_3d| {
                            _ = has_3d;
                            spare.$field = give!($role, spare, bank, users, has_3d, $letter);
                        }),*];
                        dice.pick(roles)(self, bank, users, has_3d);
                    })*
                    _ => unreachable!(),
                }
            }

            /// Takes a bank back if it holds nothing, and says whether it is now spare.
            pub fn take(&mut self, letter: char, users: Users<'_>) -> bool {
                let Users { main, sub, textures } = users;
                let is_spare = match letter {
                    $($letter => {
                        self.$field = (self.$field.take())
                            .or_else(|| main.backgrounds.remove_bank())
                            .or_else(|| main.backgrounds.remove_palette_bank())
                            .or_else(|| main.sprites.remove_bank())
                            .or_else(|| main.sprites.remove_palette_bank())
                            .or_else(|| sub.backgrounds.remove_bank())
                            .or_else(|| sub.backgrounds.remove_palette_bank())
                            .or_else(|| sub.sprites.remove_bank())
                            .or_else(|| sub.sprites.remove_palette_bank())
                            .or_else(|| textures.remove_bank());
                        self.$field.is_some()
                    })*
                    _ => unreachable!(),
                };
                for holder in &mut self.extended {
                    holder.take_if(|holder| is_spare && *holder == letter);
                }
                is_spare
            }
        }
    };
}

/// Gives the bank to a role, or is the bank if that cannot take it.
macro_rules! give {
    (@plain $user:expr, $bank:ident) => {{
        $user.add_bank($bank);
        None
    }};
    (@palettes $user:expr, $bank:ident, $is_wanted:expr) => {
        if $is_wanted {
            $user.add_palette_bank($bank);
            None
        } else {
            Some($bank)
        }
    };
    (@extended $user:expr, $kind:literal, $spare:ident, $bank:ident, $letter:literal) => {
        give!(@palettes $user, $bank, *$spare.extended[$kind].get_or_insert($letter) == $letter)
    };
    (layers, $s:ident, $b:ident, $u:ident, $d:ident, $l:literal) => { give!(@plain $u.main.backgrounds, $b) };
    (sprites, $s:ident, $b:ident, $u:ident, $d:ident, $l:literal) => { give!(@plain $u.main.sprites, $b) };
    (sub_layers, $s:ident, $b:ident, $u:ident, $d:ident, $l:literal) => { give!(@plain $u.sub.backgrounds, $b) };
    (sub_sprites, $s:ident, $b:ident, $u:ident, $d:ident, $l:literal) => { give!(@plain $u.sub.sprites, $b) };
    (textures, $s:ident, $b:ident, $u:ident, $d:ident, $l:literal) => {
        if $d { give!(@plain $u.textures, $b) } else { give!(@plain $u.main.backgrounds, $b) }
    };
    (texture_colors, $s:ident, $b:ident, $u:ident, $d:ident, $l:literal) => { give!(@palettes $u.textures, $b, $d) };
    (layer_colors, $s:ident, $b:ident, $u:ident, $d:ident, $l:literal) => { give!(@extended $u.main.backgrounds, 0, $s, $b, $l) };
    (sprite_colors, $s:ident, $b:ident, $u:ident, $d:ident, $l:literal) => { give!(@extended $u.main.sprites, 1, $s, $b, $l) };
    (sub_layer_colors, $s:ident, $b:ident, $u:ident, $d:ident, $l:literal) => { give!(@extended $u.sub.backgrounds, 2, $s, $b, $l) };
    (sub_sprite_colors, $s:ident, $b:ident, $u:ident, $d:ident, $l:literal) => { give!(@extended $u.sub.sprites, 3, $s, $b, $l) };
}

banks! {
    a 'A': layers layers sprites textures;
    b 'B': layers sprites sprites textures;
    c 'C': layers sub_layers sub_layers sub_layers textures;
    d 'D': layers sub_sprites sub_sprites sub_sprites textures;
    e 'E': layers sprites layer_colors texture_colors;
    f 'F': layers sprites layer_colors sprite_colors texture_colors;
    g 'G': layers sprites layer_colors sprite_colors texture_colors;
    h 'H': sub_layers sub_layers sub_layer_colors;
    i 'I': sub_layers sub_sprites sub_sprite_colors;
}

impl Spare {
    /// One of banks B to D, if any is spare.
    pub fn take_frame(&mut self) -> Option<CapturedFrame> {
        (self.c.take().map(CapturedFrame::new))
            .or_else(|| self.d.take().map(CapturedFrame::new))
            .or_else(|| self.b.take().map(CapturedFrame::new))
    }

    pub fn give_back(&mut self, frame: CapturedFrame) {
        (frame.into_bank().map(|bank| self.b = Some(bank)))
            .or_else(|frame| frame.into_bank().map(|bank| self.c = Some(bank)))
            .or_else(|frame| frame.into_bank().map(|bank| self.d = Some(bank)))
            .unwrap();
    }

    /// Gives the main engine's layers all four large banks, as a large bitmap needs.
    pub fn give_all_to_layers(&mut self, main: &mut Screen<Main>) {
        self.a.take().into_iter().for_each(|bank| main.backgrounds.add_bank(bank));
        self.b.take().into_iter().for_each(|bank| main.backgrounds.add_bank(bank));
        self.c.take().into_iter().for_each(|bank| main.backgrounds.add_bank(bank));
        self.d.take().into_iter().for_each(|bank| main.backgrounds.add_bank(bank));
    }
}
