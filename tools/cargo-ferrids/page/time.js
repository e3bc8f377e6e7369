// When each frame is run, and its sound. The sound is never stretched: the frames keep in step with it.

const TICKS = 33513982, FRAME_MS = 1000 * 263 * 2130 / TICKS;

const speakers = (() => {
  const RATE = Math.floor(TICKS / 1024);
  let context, volume, isMuted = false;
  // In samples: where the queue ends, how long it should be, and how long it has been of late.
  let end = 0, lead = 0.08 * RATE, queued = lead;

  // A browser allows sound only after a key or a touch.
  function wake() {
    if (!context && window.AudioContext) {
      context = new AudioContext({ sampleRate: RATE });
      volume = new GainNode(context);
      volume.connect(context.destination);
    }
    if (!document.hidden) context?.resume();
  }
  for (const type of ["keydown", "pointerdown", "pointerup", "gamepadconnected"]) addEventListener(type, wake, true);
  document.addEventListener("visibilitychange", () => (document.hidden ? context?.suspend() : context?.resume()));

  $("#mute").onclick = () => {
    isMuted = !isMuted;
    $("#mute").textContent = `Sound: ${isMuted ? "off" : "on"}`;
    volume?.gain.setTargetAtTime(isMuted ? 0 : 1, context.currentTime, 0.01);
  };

  function play(bytes) {
    const samples = new Int16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2), length = samples.length / 2;
    if (context?.state !== "running" || !length) return;
    const now = context.currentTime * RATE;
    if (end < now) {
      // It has run dry, so this computer needs a longer queue.
      if (end) lead = Math.min(lead + 0.03 * RATE, 0.25 * RATE);
      end = Math.ceil(now + lead);
    }
    queued += (end - now - queued) / 30;
    if (end - now > lead + 0.3 * RATE) return;
    const buffer = context.createBuffer(2, length, RATE);
    for (const side of [0, 1]) {
      const channel = buffer.getChannelData(side);
      for (let at = 0; at < length; at++) channel[at] = samples[2 * at + side] / 32768;
    }
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(volume);
    source.start(end / RATE);
    end += length;
  }

  /** How fast to run, within a hundredth of the console's speed, for the queue to keep its length. */
  const pace = () => (context?.state === "running" ? 1 + Math.max(-0.01, Math.min(0.01, (lead - queued) / RATE / 4)) : 1);
  return { wake, play, pace };
})();

/** Waits until a frame is due, and says whether it will be seen. A hidden page is given no frames. */
const nextFrame = (() => {
  let last, owed = 0, due = 0;
  return async () => {
    while (!due) {
      const now = await new Promise(requestAnimationFrame);
      const gap = last === undefined || now - last > 250 ? FRAME_MS : now - last, passed = gap / FRAME_MS;
      last = now;
      owed += passed * speakers.pace();
      due = Math.floor(owed + 0.25);
      // The slack keeps a display of nearly the console's rate from dithering between none and two.
      if (due > Math.max(1, Math.round(passed)) && owed < due + 0.25) due--;
      owed -= due;
    }
    return --due === 0;
  };
})();
