//! Drawing a rig's sections, each with its bones on the matrix stack.

use super::{Gl, Sink};
use crate::animation::node_matrix::{NodeMatrix, halves};
use crate::animation::{Node, Pose, RigData};
use crate::assets::ModelPart;
use crate::assets::rig::BoneRecord;
use crate::gx::{Cull, MatrixMode, Opcode};
use crate::list::DisplayList;
use crate::list::inherit::{DIF_AMB, SPE_EMI};
use crate::math::{F32, Mat3, Mat4, Vec3};

const BASE: u8 = RigData::BASE_SLOT;

/// Binds one of a rig's textures, or none.
pub(crate) type Bind<'a, S> = &'a mut dyn FnMut(&mut Gl<S>, Option<u8>);

/// What to draw of a rig, and where.
struct Drawing<'a> {
    rig: &'a RigData<'a>,
    node: &'a dyn Fn(usize) -> NodeMatrix,
    is_shown: &'a dyn Fn(usize) -> bool,
}

/// Whether a section might be in view, from its bones.
pub(crate) type Visible<'a> =
    Option<&'a dyn Fn(&mut dyn Iterator<Item = (NodeMatrix, &BoneRecord)>) -> bool>;

impl Drawing<'_> {
    #[inline]
    fn matrix(&self, &[first, terms, ..]: &BoneRecord) -> NodeMatrix {
        match terms {
            0 => (self.node)(first as usize),
            _ => NodeMatrix::blend(&self.rig.terms[first as usize..][..terms as usize], self.node),
        }
    }
}

impl<S: Sink> Gl<S> {
    /// Runs `draw` in a node's space: to put a sword in a hand, call it where the rig is drawn. The
    /// lighting stays right if the node is scaled. It pushes one matrix.
    ///
    /// ```
    /// # use ferrids::{animation::Pose, prelude::*};
    /// # fn draw(gl: &mut Gl<impl Sink>, knight: &Rig, pose: &Pose<32>, sword: &Model) {
    /// gl.draw_rig(knight, pose);
    /// gl.with_node(pose, knight.node("Hand.R"), |gl| gl.draw_model(sword));
    /// # }
    /// ```
    #[track_caller]
    pub fn with_node<const N: usize, R>(
        &mut self,
        pose: &Pose<N>,
        node: Node,
        draw: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.assert_model_view();
        let scope = self.enter_matrix();
        let attributes = self.polygon_attr;
        let mirrored = self.mult_node_matrix(&pose.placed(node));
        if mirrored {
            self.change_attributes(attributes.with_cull(opposite(attributes.cull())));
        }
        let result = draw(self);
        if mirrored {
            self.change_attributes(attributes);
        }
        self.leave_matrix(scope);
        result
    }

    /// As `draw_rig`, for a tool that has no texture memory: `bind` gets each part's texture.
    #[doc(hidden)]
    #[track_caller]
    pub fn draw_rig_data<const N: usize>(
        &mut self,
        rig: &RigData<'_>,
        pose: &Pose<N>,
        mut bind: impl FnMut(&mut Self, Option<u8>),
    ) {
        self.draw_posed(rig, pose.of(rig), None, &mut bind);
    }

    #[track_caller]
    pub(crate) fn draw_posed(
        &mut self,
        rig: &RigData<'_>,
        (nodes, hidden): (&[NodeMatrix], &[bool]),
        visible: Visible<'_>,
        bind: Bind<'_, S>,
    ) {
        let is_shown = &|node| !hidden[0] && rig.line(node).all(|node| !hidden[node]);
        self.draw_sections(&Drawing { rig, node: &|node| nodes[node], is_shown }, visible, bind);
    }

    /// A node and its descendants, moved so that the node is at the origin.
    #[track_caller]
    pub(crate) fn draw_at_rest(
        &mut self,
        rig: &RigData<'_>,
        top: Node,
        visible: Visible<'_>,
        bind: Bind<'_, S>,
    ) {
        let origin = Vec3::from(rig.at_rest(top.index()).matrix.rows[3]);
        let family = top.index()..rig.nodes[top.index()][1] as usize;
        let node = &|node| {
            let mut placed = rig.at_rest(node);
            placed.matrix.rows[3] = (Vec3::from(placed.matrix.rows[3]) - origin).to_array();
            placed
        };
        let is_shown = &|node| family.contains(&node);
        self.draw_sections(&Drawing { rig, node, is_shown }, visible, bind);
    }

    #[track_caller]
    fn draw_sections(&mut self, drawing: &Drawing<'_>, visible: Visible<'_>, bind: Bind<'_, S>) {
        let rig = drawing.rig;
        self.assert_model_view();
        let scope = (rig.meshes.scale != F32::ONE).then(|| self.enter_matrix());
        if scope.is_some() {
            self.scale(Vec3::splat(rig.meshes.scale));
        }
        assert!(*self.depth() <= BASE, "matrix stack overflow: a rig needs a free slot");
        self.store_matrix(BASE);

        let style = self.style();
        // The bone in each slot, and whether it is mirrored.
        let mut held = [(u32::MAX, false); BASE as usize];
        for &[node, part, first, count] in rig.sections {
            if !(drawing.is_shown)(node as usize) {
                continue;
            }
            let bones = &rig.bones[first as usize..][..count as usize];
            let mut matrices = bones.iter().map(|bone| (drawing.matrix(bone), bone));
            if visible.is_some_and(|visible| !visible(&mut matrices)) {
                continue;
            }

            // The list of a single bone restores no matrix.
            let is_stored = count > 1 && bones.iter().all(|bone| bone[2] as u8 >= *self.depth());
            let mirrored = if is_stored {
                for bone @ &[first, terms, slot, ..] in bones {
                    let name = first << 1 | u32::from(terms > 0);
                    if held[slot as usize].0 != name {
                        held[slot as usize] = (name, self.load_bone(drawing, bone));
                        self.put(Opcode::Store, [slot]);
                    }
                }
                held[bones[0][2] as usize].1
            } else {
                self.load_bone(drawing, &bones[0])
            };

            let part: &ModelPart<'_> = &rig.meshes.parts[part as usize];
            let (attributes, cull) = (style.attributes, style.attributes.cull());
            let cull = if mirrored { opposite(cull) } else { cull };
            let cull = if part.double_sided { Cull::None } else { cull };
            bind(self, part.texture);
            self.change_attributes(
                attributes.with_cull(cull).with_alpha(part.alpha.min(attributes.alpha())),
            );
            if is_stored || count == 1 {
                self.call_list(part.list);
            } else {
                self.send_without_slots(part.list, drawing, bones);
            }
        }
        self.restore_style(style);
        match scope {
            Some(scope) => self.leave_matrix(scope),
            None => self.restore_matrix(BASE),
        }
    }

    /// For when the game's pushes have taken the bones' slots: each is worked out where it is needed.
    #[cold]
    #[inline(never)]
    fn send_without_slots(
        &mut self,
        list: DisplayList<'_>,
        drawing: &Drawing<'_>,
        bones: &[BoneRecord],
    ) {
        for packet in list.stream().packets() {
            match packet.opcode {
                Opcode::Restore => {
                    let bone = bones.iter().find(|bone| bone[2] == u32::from(packet.slot()));
                    self.load_bone(drawing, bone.unwrap_or(&bones[0]));
                }
                Opcode::DifAmb => self.set_material(DIF_AMB, packet.parameters[0], 0),
                Opcode::SpeEmi => self.set_material(SPE_EMI, packet.parameters[0], 0),
                _ => self.sink.send(packet),
            }
        }
    }

    /// Makes a bone's matrix the current one, and says whether it is mirrored.
    #[inline(never)]
    fn load_bone(&mut self, drawing: &Drawing<'_>, bone: &BoneRecord) -> bool {
        self.put(Opcode::Restore, [BASE.into()]);
        self.mult_node_matrix(&drawing.matrix(bone))
    }

    /// Keeps any stretch out of the matrix that turns normals. Says whether it mirrors.
    #[inline]
    fn mult_node_matrix(&mut self, placed: &NodeMatrix) -> bool {
        if !placed.stretched {
            self.mult_matrix_4x3(&placed.matrix);
            return false;
        }
        let split = placed.split();
        self.mult_matrix_4x3(&split.rigid);
        self.in_mode(MatrixMode::Position, |gl| gl.mult_matrix_3x3(&split.stretch));
        split.mirrored
    }

    #[track_caller]
    fn assert_model_view(&self) {
        assert!(self.matrix_mode == MatrixMode::ModelView, "a rig needs the model-view mode");
    }
}

fn opposite(cull: Cull) -> Cull {
    match cull {
        Cull::Front => Cull::Back,
        Cull::Back => Cull::Front,
        Cull::Both | Cull::None => cull,
    }
}

/// The test of a rig's sections against a clip matrix. A section is out of view if the boxes of all its
/// bones are beyond one side of the view, which unlike the hardware's test is right from inside a box.
pub(crate) fn in_view(
    rig: &RigData<'_>,
    clip: Mat4,
) -> impl Fn(&mut dyn Iterator<Item = (NodeMatrix, &BoneRecord)>) -> bool + use<> {
    let clip = Mat4::from(Mat3::scaling(Vec3::splat(rig.meshes.scale))) * clip;
    move |bones| {
        let mut beyond = 0b11_1111;
        for (placed, bone) in bones {
            beyond &= sides_beyond(&(Mat4::from(placed.matrix) * clip), bone);
            if beyond == 0 {
                return true;
            }
        }
        false
    }
}

/// A bit for each side of the view that a bone's box is wholly beyond.
fn sides_beyond(clip: &Mat4, bone: &BoneRecord) -> u32 {
    /// The engine multiplies the matrices in another order, and so rounds them otherwise.
    const MARGIN: i64 = 32 << F32::FRACTION_BITS;
    let [[x, y], [z, width], [height, depth]] = [bone[3], bone[4], bone[5]].map(halves);
    let axes = [(x, width), (y, height), (z, depth), (F32::ONE.to_bits(), 0)];
    (0..6).fold(0, |sides, side| {
        let reach = clip.rows.iter().zip(axes).fold(MARGIN, |sum, (row, (centre, half))| {
            let (w, along) = (row[3].to_bits(), row[side / 2].to_bits());
            let slope =
                if side % 2 == 0 { w.saturating_add(along) } else { w.saturating_sub(along) };
            sum + i64::from(slope)
                * i64::from(if slope < 0 { centre - half } else { centre + half })
        });
        sides | u32::from(reach < 0) << side
    })
}
