//! `cargo ferrids inspect`

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use ferrids::gx::{Command, MatrixMode};
use ferrids::list::{DisplayList, ListError, ListErrorKind, Stream};
use ferrids::model::{Diagnostic, Event, Interpreter, Mistake};
use ferrids_convert::cost::Cost;
use ferrids_convert::files::{self, MIB};
use ferrids_convert::sort::Arrange;

#[derive(clap::Args)]
pub struct Arguments {
    /// A display list in libnds's format
    #[arg(value_name = "LIST.bin")]
    list: PathBuf,
    /// Print only a CSV of each vertex's colour, texture coordinates and clip position
    #[arg(long)]
    vertices: bool,
}

pub fn command(arguments: &Arguments) -> Result<()> {
    let bytes = files::read(&arguments.list, 8 * MIB)?;
    let (words, rest) = bytes.as_chunks();
    let words: Vec<u32> = words.iter().copied().map(u32::from_le_bytes).collect();
    let stream = match rest {
        [] => Stream::new(&words),
        _ => Err(ListError { offset: 4 * words.len(), kind: ListErrorKind::PartialWord }),
    };
    let stream = stream.with_context(|| arguments.list.display().to_string())?;
    let mut out = BufWriter::new(io::stdout().lock());
    if arguments.vertices { csv(stream, &mut out) } else { disassemble(stream, &mut out) }?;
    Ok(out.flush()?)
}

fn csv(stream: Stream<'_>, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "r,g,b,s,t,x,y,z,w")?;
    let (mut interpreter, mut result) = (Interpreter::new(), Ok(()));
    for entry in stream.entries() {
        interpreter.execute(&entry.command, &mut |event| {
            if let Event::Vertex(vertex) = event {
                let [r, g, b] = vertex.color.channels();
                let (s, t) = (vertex.tex_coord.s().to_bits(), vertex.tex_coord.t().to_bits());
                let [x, y, z, w] = vertex.position.to_array().map(|axis| axis.to_bits());
                result = writeln!(out, "{r},{g},{b},{s},{t},{x},{y},{z},{w}");
            }
        });
        std::mem::replace(&mut result, Ok(()))?;
    }
    Ok(())
}

fn disassemble(stream: Stream<'_>, out: &mut impl Write) -> io::Result<()> {
    // A model has no camera of its own, and could be anywhere in view.
    let mut modes = stream.entries().map(|entry| entry.command);
    let has_camera = modes.any(|command| command == Command::MatrixMode(MatrixMode::Projection));
    let mut interpreter =
        if has_camera { Interpreter::new() } else { Interpreter::new().with_everything_visible() };

    let mut cost = Cost { words: stream.words().len() - 1, ..Cost::default() };
    let (mut diagnostics, mut frames) = (Vec::new(), Vec::new());
    for entry in stream.entries() {
        interpreter.execute(&entry.command, &mut |event| match event {
            Event::Diagnostic(diagnostic) => diagnostics.push(diagnostic),
            Event::Frame(usage) => frames.push(usage),
            _ => {}
        });
    }
    frames.push(interpreter.usage());
    frames.iter().for_each(|&usage| cost.add(usage));
    diagnostics.extend(interpreter.unfinished_polygon());
    diagnostics.arrange_by_key(|diagnostic| diagnostic.command);

    writeln!(out, "  index    offset  command")?;
    let (mut pending, mut commands) = (diagnostics.iter().peekable(), 0);
    for (index, entry) in stream.entries().enumerate() {
        writeln!(out, "{index:7}  {:#08x}  {}", entry.offset, entry.command)?;
        while let Some(diagnostic) = pending.next_if(|diagnostic| diagnostic.command == index) {
            writeln!(out, "{:19}^ {}", "", diagnostic.mistake)?;
        }
        commands += 1;
    }

    writeln!(out, "\ncommands: {commands}\n{cost}")?;
    if has_camera
        && let Some(busiest) =
            frames.iter().map(|usage| usage.stored).max_by_key(|ram| ram.polygons())
    {
        let (polygons, vertices) = (busiest.polygons(), busiest.vertices());
        writeln!(
            out,
            "stored:   {polygons} polygons and {vertices} vertices, after culling and clipping"
        )?;
    }
    summarise(&diagnostics, out)?;
    if frames.len() == 1 && has_camera {
        cost.excesses().try_for_each(|excess| writeln!(out, "note: {excess}"))?;
    }
    match DisplayList::new(stream.words()) {
        Ok(_) => Ok(()),
        Err(error) => writeln!(out, "note: ferrids will not send this list: {error}"),
    }
}

/// The first of each kind, and how many there are like it.
fn summarise(diagnostics: &[Diagnostic], out: &mut impl Write) -> io::Result<()> {
    let mut kinds = BTreeMap::<Mistake, (Diagnostic, usize)>::new();
    for diagnostic in diagnostics {
        kinds.entry(diagnostic.mistake).or_insert((*diagnostic, 0)).1 += 1;
    }
    writeln!(out, "diagnostics: {}", diagnostics.len())?;
    kinds.values().try_for_each(|(first, count)| match count - 1 {
        0 => writeln!(out, "warning: {first}"),
        more => writeln!(out, "warning: {first} (and {more} more)"),
    })
}
