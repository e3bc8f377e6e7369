//! The game's handle.

use core::any::type_name;
use core::hash::Hash;
use core::marker::PhantomData;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::checksum::Checksum;
use super::datagram::LATEST;
use super::event::{Event, MAX_PLAYERS, WirelessError};
use super::link::{Link, Memory};
use super::lockstep::{DELAYS, INPUT};
use super::nearby::{MAX_ROOMS, Room};
use super::station::Station;
use super::stream::{RECORD, Tag};

/// The radio, and this console's place in a room. The radio is on until this is dropped.
///
/// `M` is the game's message, usually an enum, and `I` is a player's input for
/// [lockstep](Self::start_lockstep). Both are `serde` values. Only consoles that run the same
/// program with the same two types hear each other.
///
/// In every frame, call [`update`](Self::update), and then [`next_event`](Self::next_event) until it gives `None`.
///
/// ```no_run
/// use ferrids::prelude::*;
/// use ferrids::wireless::{Event, Wireless};
///
/// fn chat(mut ds: Ds) -> ferrids::Result {
///     let mut wireless = Wireless::<u32>::new()?;
///     loop {
///         wait_for_vblank();
///         ds.input.update();
///         if ds.input.pressed(Keys::X) {
///             wireless.host(4);
///         } else if ds.input.pressed(Keys::Y) && let Some(room) = wireless.rooms().first() {
///             wireless.join(room);
///         } else if ds.input.pressed(Keys::A) {
///             wireless.send(&42).ok();
///         }
///         wireless.update()?;
///         while let Some(event) = wireless.next_event() {
///             if let Event::Message(player, number) = event {
///                 ferrids::println!("{} says {number}", wireless.name(player));
///             }
///         }
///     }
/// }
/// ```
#[doc(alias("dswifi", "Wifi_InitDefault", "multiplayer", "Lockstep"))]
pub struct Wireless<M, I = ()> {
    link: Link,
    types: PhantomData<fn(M) -> I>,
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    match postcard::take_from_bytes(bytes) {
        Ok((value, [])) => Some(value),
        _ => None,
    }
}

impl<M, I> Wireless<M, I>
where
    M: Serialize + DeserializeOwned,
    I: Serialize + DeserializeOwned + Default,
{
    /// Switches the radio on, and starts to listen for rooms.
    ///
    /// It reads through the whole program once, to tell this version of the game from any other.
    pub fn new() -> Result<Self, WirelessError> {
        Self::with(Link::on(type_name::<(M, I)>())?)
    }

    /// For the benchmark: a console with no radio behind its rings.
    ///
    /// # Safety
    /// No other has that memory.
    #[doc(hidden)]
    pub unsafe fn unplugged(
        address: [u8; 6],
        memory: &'static Memory,
    ) -> Result<Self, WirelessError> {
        Self::with(Link::unplugged(address, memory))
    }

    fn with(link: Link) -> Result<Self, WirelessError> {
        let mut wireless = Self { link, types: PhantomData };
        wireless.set_input(&I::default()).map(|()| wireless)
    }

    fn encode<T: Serialize>(
        &mut self,
        value: &T,
        limit: usize,
        then: fn(&mut Station, &[u8]) -> Result<(), WirelessError>,
    ) -> Result<(), WirelessError> {
        let (station, scratch) = &mut *self.link.memory();
        let bytes = postcard::to_slice(value, &mut scratch.record[..limit]);
        then(station, bytes.or(Err(WirelessError::TooLarge))?)
    }

    /// The next thing that happened in the room. One that is not read holds the room up, and is never lost.
    pub fn next_event(&mut self) -> Option<Event<M, I>> {
        let (station, scratch) = &mut *self.link.memory();
        loop {
            return Some(match station.next_event(&mut scratch.record)? {
                Some(Event::Message(player, bytes)) => match decode(bytes) {
                    Some(message) => Event::Message(player, message),
                    None => continue,
                },
                Some(Event::Step { number, inputs }) => {
                    let inputs = inputs.map(|bytes| bytes.map(|it| decode(it).unwrap_or_default()));
                    Event::Step { number, inputs }
                }
                Some(Event::Joined(player)) => Event::Joined(player),
                Some(Event::Left(player)) => Event::Left(player),
                Some(Event::Started { seed }) => Event::Started { seed },
                Some(Event::Drifted { player, step }) => Event::Drifted { player, step },
                Some(Event::Ended(reason)) => Event::Ended(reason),
                None => continue,
            });
        }
    }

    /// Sends a message of up to 255 bytes to everyone in the room, this console included.
    ///
    /// It goes out from the next [`update`](Self::update) until it has arrived. After
    /// [`QueueFull`](WirelessError::QueueFull), send it again in a later frame.
    pub fn send(&mut self, message: &M) -> Result<(), WirelessError> {
        self.encode(message, RECORD, |station, bytes| station.push(Tag::Message, bytes))
    }

    /// Replaces this player's [`latest`](Self::latest) value with one of up to 64 bytes. It is repeated
    /// in every frame, so the others get the last one, but maybe not each.
    pub fn send_latest(&mut self, message: &M) -> Result<(), WirelessError> {
        self.encode(message, LATEST, Station::set_latest)
    }

    /// The newest value that has arrived from a player's [`send_latest`](Self::send_latest).
    pub fn latest(&self, player: usize) -> Option<M> {
        decode(self.link.station().latest(player)?)
    }

    /// Sets this player's input for lockstep, of up to 16 bytes. Each [`update`](Self::update) takes it as it is then.
    pub fn set_input(&mut self, input: &I) -> Result<(), WirelessError> {
        self.encode(input, INPUT, |station, bytes| {
            station.input.clear();
            station.input.extend_from_slice(bytes).or(Err(WirelessError::TooLarge))
        })
    }
}

impl<M, I> Wireless<M, I> {
    /// Takes in what has arrived, and sends what is waiting. A second call in one frame does nothing.
    ///
    /// The only error is [`NoRadio`](WirelessError::NoRadio).
    pub fn update(&mut self) -> Result<(), WirelessError> {
        self.link.update()
    }

    /// Up to eight rooms that can be joined, in the order that they were first heard.
    pub fn rooms(&self) -> heapless::Vec<Room, MAX_ROOMS> {
        self.link.station().nearby.0.clone()
    }

    /// Opens a room for up to so many players, with this one, and at most [`MAX_PLAYERS`].
    ///
    /// Like [`join`](Self::join), it forgets any room that this console was in, without a goodbye.
    pub fn host(&mut self, players: usize) {
        let id = self.link.nonce();
        self.link.station().host(players, id);
    }

    /// Asks for a seat. The answer is this player's [`Event::Joined`], or [`Event::Ended`].
    pub fn join(&mut self, room: &Room) {
        let attempt = self.link.nonce();
        self.link.station().join(room, attempt);
    }

    /// Closes the room that this console hosts to newcomers, or opens it again.
    pub fn set_open(&mut self, is_open: bool) {
        self.link.station().host.is_open = is_open;
    }

    /// Says goodbye, after the messages that are waiting. If this is the host, the room ends.
    ///
    /// Keep updating for as long as [`me`](Self::me) is `Some`. The only event to come is this player's
    /// [`Event::Left`], or [`Event::Ended`] if the host does not answer.
    pub fn leave(&mut self) {
        self.link.station().leave();
    }

    /// This player's number, while it is in a room. The host's is 0.
    pub fn me(&self) -> Option<usize> {
        self.link.station().me()
    }

    /// The [`id`](Room::id) of the room that this console is in.
    pub fn room_id(&self) -> Option<u32> {
        self.link.station().room()
    }

    /// Who is in the room, as far as the events have been read.
    pub fn players(&self) -> heapless::Vec<usize, MAX_PLAYERS> {
        let station = self.link.station();
        (0..MAX_PLAYERS).filter(|&player| station.roster.has(player)).collect()
    }

    /// The nickname of a player's console, which need not be ASCII. It stays after the player has left.
    pub fn name(&self, player: usize) -> heapless::String<30> {
        self.link.station().roster.0.get(player).map(|it| it.name.clone()).unwrap_or_default()
    }

    /// Sets the frames of silence after which another console counts as gone, from the usual 180. Raise
    /// it on every console, before any of them stops updating for a long load.
    pub fn set_timeout(&mut self, frames: u16) {
        self.link.station().timeout = frames.into();
    }

    /// Starts lockstep on every console in the room, or starts it again. One of them calls this, usually the host.
    ///
    /// Each gets [`Event::Started`], and then an [`Event::Step`] for each of its updates. A step has the inputs
    /// from `delay` frames before, which is kept within 2 to 15. Use 4, or 6 to stay smooth through heavy loss.
    /// A step that comes late is made up for by two in one frame. A newcomer plays from the next start.
    ///
    /// ```no_run
    /// use ferrids::prelude::*;
    /// use ferrids::wireless::{Event, Wireless};
    ///
    /// # fn frame(ds: &Ds, wireless: &mut Wireless<(), Keys>, mut score: u32) -> ferrids::Result {
    /// if wireless.me() == Some(0) && ds.input.pressed(Keys::START) {
    ///     wireless.start_lockstep(4)?;
    /// }
    /// wireless.set_input(&ds.input.keys())?;
    /// wireless.update()?;
    /// while let Some(event) = wireless.next_event() {
    ///     if let Event::Step { inputs, .. } = event {
    ///         score += inputs.iter().flatten().filter(|keys| keys.contains(Keys::A)).count() as u32;
    ///         wireless.check(&score);
    ///     }
    /// }
    /// # Ok(()) }
    /// ```
    pub fn start_lockstep(&mut self, delay: u8) -> Result<(), WirelessError> {
        self.link.station().push(Tag::Start, &[delay.clamp(*DELAYS.start(), *DELAYS.end())])
    }

    /// Takes a checksum of the world, and returns it. Call it after every step, or after the same steps on
    /// each console. They compare all their checksums every 32 steps, and report [`Event::Drifted`].
    pub fn check(&mut self, world: &impl Hash) -> u32 {
        let mut sum = Checksum(0);
        world.hash(&mut sum);
        self.link.station().pacer.check(sum.0);
        sum.0
    }
}
