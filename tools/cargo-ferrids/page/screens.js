// The two screens: how they are laid out, and what is said over them.

const $ = (query) => document.querySelector(query);
const WIDTH = 256, HEIGHT = 192;

/** Shows a sentence, with a button if it has a label. With no text, it clears the notice. */
function tell(text, label, act = () => tell()) {
  $("#notice").hidden = !text;
  $("#notice p").textContent = text;
  Object.assign($("#notice button"), { hidden: !label, textContent: label, onclick: act });
}

const draw = (() => {
  const LAYOUTS = ["best fit", "stacked", "side by side"], GAP = 4;
  const canvases = [$("#top"), $("#bottom")];
  const contexts = canvases.map((canvas) => canvas.getContext("2d", { alpha: false }));
  let layout = 0;

  // In the display's own pixels, so that every edge falls between two of them.
  function fit() {
    const dot = 1 / devicePixelRatio, gap = Math.round(GAP / dot);
    const room = $("#stage").getBoundingClientRect(), width = room.width / dot, height = room.height / dot;
    const stacked = Math.min(width / WIDTH, (height - gap) / (2 * HEIGHT));
    const beside = Math.min((width - gap) / (2 * WIDTH), height / HEIGHT);
    // A game is made for screens that are stacked, so the other way must be a good deal larger.
    const isStacked = layout ? layout === 1 : 1.5 * stacked >= beside;
    const most = isStacked ? stacked : beside;
    // At a whole number, all pixels are the same size.
    const scale = Math.floor(most) > 0.85 * most ? Math.floor(most) : Math.floor(64 * most) / 64;
    const across = isStacked ? scale * WIDTH : 2 * scale * WIDTH + gap;
    const down = isStacked ? 2 * scale * HEIGHT + gap : scale * HEIGHT;
    const px = (dots) => `${Math.floor(dots) * dot}px`;
    for (const { style } of canvases) Object.assign(style, { width: px(scale * WIDTH), height: px(scale * HEIGHT) });
    Object.assign($("#screens").style, {
      flexDirection: isStacked ? "column" : "row", gap: px(gap), left: px((width - across) / 2), top: px((height - down) / 2),
    });
  }
  new ResizeObserver(fit).observe($("#stage"));
  addEventListener("resize", fit);

  $("#layout").onclick = () => {
    layout = (layout + 1) % LAYOUTS.length;
    $("#layout").textContent = `Screens: ${LAYOUTS[layout]}`;
    fit();
  };
  $("#full").hidden = !document.fullscreenEnabled;
  $("#full").onclick = () => $("main").requestFullscreen({ navigationUI: "hide" });
  $("main").addEventListener("pointerdown", () => ($("#menu").open = false));

  return (bytes) => contexts.forEach((context, screen) => {
    const size = 4 * WIDTH * HEIGHT, pixels = new Uint8ClampedArray(bytes.buffer, bytes.byteOffset + screen * size, size);
    context.putImageData(new ImageData(pixels, WIDTH), 0, 0);
  });
})();
