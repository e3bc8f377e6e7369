// The game's WebAssembly, and what it asks of the page. Its side is in ferrids's src/host/web.

const VERSION = 1, WILL_BE_SEEN = 1 << 15;
const JOB = { describe: 0, play: 1, unpack: 2, pack: 3 };
const KINDS = ["files", "card", "time", "log", "screens", "sound", "ended", "error"];

/** Does one job in a new instance of the game, which is given bytes by `sources`, and gives bytes to `sinks`. */
async function run(module, job, sources = {}, sinks = {}, next = () => 0) {
  let offered, fail;
  // Each stack that is not running: where its pointer is, and how to go on with it. `main`'s is 0.
  const stacks = new Map();
  const switchStack = (from, to) => new Promise((resume) => {
    stacks.set(from, { pointer: exports.__stack_pointer.value, resume });
    exports.__stack_pointer.value = stacks.get(to).pointer;
    queueMicrotask(stacks.get(to).resume);
  });
  const addStack = (top, entry) => {
    const start = WebAssembly.promising(exports.__indirect_function_table.get(entry));
    stacks.set(top, { pointer: top, resume: () => start().catch(fail) });
  };
  const bytes = (start, length) => new Uint8Array(exports.memory.buffer, start >>> 0, length);
  const { exports } = await WebAssembly.instantiate(module, {
    page: {
      next_frame: new WebAssembly.Suspending(next),
      has_card_changed: card.hasChanged,
      length_of: (kind) => (offered = sources[KINDS[kind]]()).length,
      copy_from_page: (kind, start) => bytes(start, offered.length).set(offered),
      give_to_page: (kind, start, length) => sinks[KINDS[kind]]?.(bytes(start, length)) !== false,
      add_stack: addStack,
      switch_stack: new WebAssembly.Suspending(switchStack),
      remove_stack: (top) => stacks.delete(top),
    },
  });
  return new Promise((resolve, reject) => WebAssembly.promising(exports.ferrids)(job).then(resolve, (fail = reject)));
}

function time() {
  const now = new Date(), date = [now.getFullYear() % 100, now.getMonth() + 1, now.getDate(), now.getDay()];
  return [...date, now.getHours(), now.getMinutes(), now.getSeconds()];
}

let playing;

/** Switches on. Any earlier game is left waiting for a frame that never comes. */
function play(module) {
  const game = (playing = {}), decoder = new TextDecoder();
  let line = "", hasStopped = false;
  const stop = (text) => {
    if (!hasStopped) tell(text, "Start again", () => play(module));
    hasStopped = true;
  };
  const crash = (report) => {
    console.error(report);
    stop(`The game has stopped.\n\n${report}`.trim());
  };
  const files = () => new Uint8Array(WebAssembly.Module.customSections(module, "files")[0]);
  const log = (bytes) => {
    const lines = (line + decoder.decode(bytes, { stream: true })).split("\n");
    line = lines.pop();
    lines.forEach((line) => console.log(line));
  };
  const next = async () => {
    const isSeen = await nextFrame();
    return playing === game ? readControls() | (isSeen && WILL_BE_SEEN) : new Promise(() => {});
  };
  const ended = () => stop("The game has ended."), error = (bytes) => crash(textOf(bytes));
  tell();
  run(module, JOB.play, { files, card: card.read, time }, { card: card.write, log, screens: draw, sound: speakers.play, ended, error }, next)
    .catch((trap) => crash(`${trap}`));
}

async function start(packed) {
  try {
    const module = await WebAssembly.compile(await inflate(fromBase64(packed), "gzip"));
    const facts = await run(module, JOB.describe);
    if (facts >> 1 !== VERSION) throw Error("the game and its page come from different releases of ferrids");
    const error = (bytes) => {
      throw Error(textOf(bytes));
    };
    const unpack = async () => {
      let files;
      await run(module, JOB.unpack, { card: card.read }, { files: (bundle) => (files = fromBundle(bundle)), error });
      return files;
    };
    const pack = async (files) => {
      const bundle = await toBundle(files);
      await run(module, JOB.pack, { files: () => bundle }, { card: card.write, error });
    };
    if (facts & 1) offerSaves({ unpack, pack, restart: () => play(module) });
    if (navigator.userActivation?.hasBeenActive) speakers.wake();
    play(module);
  } catch (error) {
    tell(`The game cannot start: ${error.message}`);
  }
}
