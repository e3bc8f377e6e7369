//! The engine's short cuts, against a model that runs every command.

use alloc::vec::Vec;

use fastrand::Rng;

use super::engine::Engine;
use crate::board::video::Video;
use crate::gx::{Command, Opcode, Packet, SwapBuffers};
use crate::model::{Event, Interpreter};

/// Mostly vertices, about the edges of the view. Textures have no format, so they need no bank.
fn command(rng: &mut Rng) -> (Opcode, Vec<u32>) {
    use Opcode::*;
    #[rustfmt::skip]
    const KINDS: [&[Opcode]; 4] = [
        &[Vertex16, Vertex10], &[Vertex16, VertexXy, VertexXz, VertexYz, VertexDiff],
        &[Vertex16, Vertex10, Color, Normal, TexCoord, Begin, End],
        &[
            Begin, MatrixMode, Identity, Translate, Push, Pop, PolygonAttr, TexImageParam, DifAmb, SpeEmi,
            LightVector, LightColor, PositionTest, BoxTest,
        ],
    ];
    let kind = KINDS[rng.usize(..4)];
    let opcode = kind[rng.usize(..kind.len())];
    let word = |_| match opcode {
        Vertex16 | VertexXy | VertexXz | VertexYz => {
            rng.i32(-5000..5000) as u32 & 0xFFFF | (rng.i32(-5000..5000) as u32) << 16
        }
        Vertex10 => rng.u32(..) & 0x07F1_FC7F,
        Translate => rng.i32(-600..600) as u32,
        Pop => 1,
        TexImageParam => rng.u32(..) & !(7 << 26),
        _ => rng.u32(..),
    };
    (opcode, (0..opcode.parameter_count()).map(word).collect())
}

/// What shows of an engine's state in the next few commands.
fn outlook(engine: &Interpreter, commands: &[Command]) -> Vec<Event> {
    let (mut engine, mut events) = (engine.clone(), Vec::new());
    for command in commands {
        engine.execute(command, &mut |mut event| {
            // These may count from the last frame's start, and nothing reads them then.
            match &mut event {
                Event::Polygon(polygon) => polygon.vertices.clear(),
                Event::Diagnostic(diagnostic) => diagnostic.command = 0,
                _ => {}
            }
            events.push(event);
        });
    }
    events
}

#[test]
fn each_frame_starts_as_if_every_command_had_run_and_the_tally_is_never_short() {
    let (mut rng, mut video, mut stored) = (Rng::with_seed(1), Video::new(), 0);
    let (mut engine, mut model) = (Engine::new(), Interpreter::new());
    let mut before = (model.clone(), Vec::new());
    for frame in 0..600 {
        for _ in 0..rng.usize(..[8, 200][frame % 2]) {
            let (opcode, parameters) = &command(&mut rng);
            let packet = Packet { opcode: *opcode, parameters };
            engine.run(packet, &mut video);
            model.execute(&packet.decode(), &mut |_| ());
            before.1.push(packet.decode());

            let (count, (polygons, vertices)) = (model.usage().stored, engine.tally().counts());
            assert!(polygons >= count.polygons() && vertices >= count.vertices(), "frame {frame}");
            assert_eq!(engine.state().status(), model.status(), "frame {frame}");
            assert_eq!(engine.state().clip_matrix(), model.clip_matrix(), "frame {frame}");
            if rng.u32(..300) == 0 {
                assert_eq!(engine.ram_count(&mut video), count, "frame {frame}");
            }
        }
        stored += model.usage().stored.polygons();
        let (scene, banks) = engine.flush(SwapBuffers::new(), Vec::new(), &mut video);
        assert!(banks.is_ok());
        assert!(outlook(&scene.start, &before.1) == outlook(&before.0, &before.1), "frame {frame}");
        model.execute(&Command::SwapBuffers(SwapBuffers::new()), &mut |_| ());
        model.restart_numbering();
        before = (model.clone(), Vec::new());
    }
    assert!(stored > 300, "only {stored} polygons were in view");
}
