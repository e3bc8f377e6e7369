// The keyboard, gamepads, the stylus and the buttons on a phone, as one word for each frame.

const readControls = (() => {
  const NAMES = ["A", "B", "SELECT", "START", "RIGHT", "LEFT", "UP", "DOWN", "R", "L", "X", "Y", "TOUCH", "LID", "BLOW"];
  const KEY = Object.fromEntries(NAMES.map((name, bit) => [name, 1 << bit]));
  const KEYBOARD = new Map(Object.entries({
    arrowup: KEY.UP, arrowdown: KEY.DOWN, arrowleft: KEY.LEFT, arrowright: KEY.RIGHT, x: KEY.A, z: KEY.B, s: KEY.X, a: KEY.Y,
    q: KEY.L, w: KEY.R, enter: KEY.START, backspace: KEY.SELECT, m: KEY.BLOW,
  }));
  // The standard gamepad's buttons, by where they are and not by their letters.
  const GAMEPAD = ["B", "A", "Y", "X", "L", "R", "L", "R", "SELECT", "START", "", "", "UP", "DOWN", "LEFT", "RIGHT"];

  // What each key and finger holds. A press that is over before the next frame still counts in it.
  const held = new Map();
  let fresh = 0, pen = 0;
  const allHeld = () => [...held.values()].reduce((all, keys) => all | keys, 0);
  function hold(source, keys) {
    if (keys === undefined) held.delete(source);
    else held.set(source, keys);
    fresh |= keys;
    for (const button of document.querySelectorAll("[data-key]")) {
      button.classList.toggle("held", !!(allHeld() & KEY[button.dataset.key]));
    }
  }

  addEventListener("keydown", (event) => {
    // By its letter, or by its place on a keyboard that has no Latin ones.
    const name = /^[ -~]+$/.test(event.key) ? event.key : event.code.replace("Key", "");
    const keys = KEYBOARD.get(name.toLowerCase());
    const isForPage = keys === KEY.START && event.target.matches?.("button, summary, a, input");
    if (!keys || isForPage || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    hold(event.code, keys);
  });
  addEventListener("keyup", (event) => hold(event.code));
  addEventListener("blur", () => [...held.keys()].forEach((source) => hold(source)));
  // After a click, Enter is the game's again.
  addEventListener("click", (event) => event.detail && document.activeElement.blur());

  /** Calls `keysAt` wherever a finger or the mouse goes once it is down on an element, from 0 to 1 across it. */
  function follow(element, keysAt) {
    const move = (event) => {
      const box = element.getBoundingClientRect();
      hold(event.pointerId, keysAt((event.clientX - box.x) / box.width, (event.clientY - box.y) / box.height, event));
    };
    element.onpointerdown = (event) => {
      event.stopPropagation();
      $("#menu").open = false;
      element.setPointerCapture(event.pointerId);
      move(event);
    };
    element.onpointermove = (event) => element.hasPointerCapture(event.pointerId) && move(event);
    element.onpointerup = element.onpointercancel = (event) => hold(event.pointerId);
    element.oncontextmenu = (event) => event.preventDefault();
  }

  /** One of eight directions, unless it is within `dead` of the middle. */
  function direction(x, y, dead) {
    if (Math.hypot(x, y) < dead) return 0;
    const across = Math.abs(x) > 0.5 * Math.abs(y) ? (x < 0 ? KEY.LEFT : KEY.RIGHT) : 0;
    return across | (Math.abs(y) > 0.5 * Math.abs(x) ? (y < 0 ? KEY.UP : KEY.DOWN) : 0);
  }

  follow($("#bottom"), (x, y) => {
    const pixel = (part, size) => Math.max(0, Math.min(size - 1, Math.floor(part * size)));
    pen = pixel(x, WIDTH) << 16 | pixel(y, HEIGHT) << 24;
    return KEY.TOUCH;
  });
  follow($("#cross"), (x, y) => direction(x - 0.5, y - 0.5, 0.08));
  for (const pad of document.querySelectorAll(".pad")) {
    follow(pad, (x, y, event) => KEY[document.elementFromPoint(event.clientX, event.clientY)?.dataset.key] ?? 0);
  }

  function gamepads() {
    let keys = 0;
    try {
      for (const pad of navigator.getGamepads().filter(Boolean)) {
        pad.buttons.forEach((button, index) => (keys |= button.pressed && KEY[GAMEPAD[index]]));
        keys |= direction(pad.axes[0] ?? 0, pad.axes[1] ?? 0, 0.5);
      }
    } catch {
      // A page inside another may not be allowed them.
    }
    return keys;
  }

  return () => {
    let keys = allHeld() | fresh | gamepads();
    fresh = 0;
    // A console's pad cannot be pushed both ways.
    for (const both of [KEY.LEFT | KEY.RIGHT, KEY.UP | KEY.DOWN]) if ((keys & both) === both) keys &= ~both;
    return keys | pen;
  };
})();
