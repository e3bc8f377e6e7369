// Runs before the page's script. The display moves on only in `step`, and the sound is kept and not played.
{
  let waiting = [], now = 0;
  window.shown = 0;
  window.heard = [];
  window.requestAnimationFrame = (callback) => waiting.push(callback);

  const put = CanvasRenderingContext2D.prototype.putImageData;
  CanvasRenderingContext2D.prototype.putImageData = function (...rest) {
    shown += this.canvas.id === "bottom";
    put.apply(this, rest);
  };
  Object.defineProperty(AudioContext.prototype, "state", { get: () => "running" });
  Object.defineProperty(AudioContext.prototype, "currentTime", { get: () => now / 1000 });
  AudioBufferSourceNode.prototype.start = function (time) {
    const samples = [...this.buffer.getChannelData(0)].map((sample) => sample * 32768);
    heard.push({ start: Math.round(time * this.buffer.sampleRate), samples });
  };

  window.until = async (condition) => {
    for (const start = Date.now(); !condition(); await scheduler.yield()) {
      if (Date.now() > start + 100000) throw Error(`never ${condition}: ${document.body.innerText}`);
      if (Date.now() > start + 20) await new Promise((resolve) => setTimeout(resolve, 10));
    }
  };
  /** One refresh of the display. */
  window.refresh = async (milliseconds) => {
    await until(() => waiting.length);
    now += milliseconds;
    waiting.splice(0).forEach((callback) => callback(now));
    await until(() => waiting.length);
  };
  window.step = async (frames) => {
    for (const goal = shown + frames; shown < goal; ) await refresh(4);
  };
  window.picture = (id) => document.getElementById(id).toDataURL().split(",")[1];
}
