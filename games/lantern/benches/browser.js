// Runs before the page's script. It holds `KEYS` in each frame, and times all that the game does between two.
const played = new Promise((report) => {
  const WILL_BE_SEEN = 1 << 15, times = [];
  let frames = 0, first, resumed, pieces = 0, dry = 0, end;

  const { Suspending } = WebAssembly;
  WebAssembly.Suspending = function (next) {
    // The other import that waits is the switch between two stacks.
    if (next.name === "switchStack") return new Suspending(next);
    return new Suspending(async () => {
      const now = performance.now();
      if (resumed) times.push(now - resumed);
      if (frames === KEYS.length) {
        const each = times.reduce((sum, time) => sum + time) / times.length, shown = times.length;
        const slowest = times.sort((a, b) => a - b)[Math.floor(0.99 * shown)];
        return new Promise(() => report({ frames, shown, seconds: (now - first) / 1000, each, slowest, pieces, dry }));
      }
      const seen = await next() & WILL_BE_SEEN;
      first ??= performance.now();
      resumed = seen && performance.now();
      return KEYS[frames++] | seen;
    });
  };

  // A piece of sound that is late, or does not join the last, leaves a gap.
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (time) {
    const first = Math.round(time * this.buffer.sampleRate);
    dry += time < this.context.currentTime || (pieces++ > 0 && first !== end);
    end = first + this.buffer.length;
    start.call(this, time);
  };
});
