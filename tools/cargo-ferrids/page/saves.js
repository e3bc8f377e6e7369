// The SD card, in the browser's local storage, and its files for a player to take away and bring back.

const NAME = document.body.dataset.name;

function fromBase64(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

function toBase64(bytes) {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return btoa(text);
}

const card = (() => {
  const KEY = `ferrids card 1 ${NAME}`;
  let storage, inMemory, hasChanged = false;
  try {
    storage = localStorage;
  } catch {
    // The player has switched it off, at least for a page inside another.
  }
  addEventListener("storage", (event) => (hasChanged ||= event.key === KEY || event.key === null));
  return {
    read: () => fromBase64(inMemory ?? storage?.getItem(KEY) ?? ""),
    write(bytes) {
      if (!storage) {
        if (!inMemory) tell("This browser will forget your saves when the page closes. Export them first, from the menu.", "OK");
        return !!(inMemory = toBase64(bytes));
      }
      try {
        storage.setItem(KEY, toBase64(bytes));
        return true;
      } catch {
        tell("The browser has no room left for this game's saves.", "OK");
        return false;
      }
    },
    hasChanged: () => hasChanged && !(hasChanged = false),
  };
})();

/** Adds the menu's entries. `unpack` gives the card's files, and `pack` makes a card of them. */
function offerSaves({ unpack, pack, restart }) {
  const LIMIT = 3 << 20;
  const folderOf = (path) => path.slice(0, path.lastIndexOf("/") + 1).toLowerCase();
  const isSave = (path) => /(^|\/)SAVE\d{3}[AB]\.SAV$/i.test(path);
  const attempt = (what, work) => work().catch((error) => tell(`${what}: ${error.message}`, "OK"));
  for (const entry of document.querySelectorAll(".saves")) entry.hidden = false;

  $("#export").onclick = () => attempt("The saves cannot be exported", async () => {
    const files = await unpack();
    if (!files.size) return tell("There are no saves yet.", "OK");
    const href = URL.createObjectURL(toZip(files));
    Object.assign(document.createElement("a"), { href, download: `${NAME}-saves.zip` }).click();
    tell("To play on with a flashcart, unpack the zip at the top of its SD card.", "OK");
  });

  /** Where a file belongs, whichever folder was picked or zipped. */
  function placeOf(path) {
    const names = path.split("/"), data = names.findLastIndex((name) => name.toLowerCase() === "data");
    if (data >= 0 && data < names.length - 1) return names.slice(data).join("/");
    if (isSave(path) && names.length < 2) throw Error(`${path} must be in its game's folder`);
    return isSave(path) ? ["data", ...names.slice(-2)].join("/") : path;
  }

  async function read(picked) {
    let total = 0;
    const count = (size) => {
      if ((total += size) > LIMIT) throw Error("it holds over 3 MiB, so pick only the game's own folder, which is in “data”");
    };
    const bytesOf = (file) => (count(file.size), join([file]));
    if (!picked[0].webkitRelativePath) return fromZip(await bytesOf(picked[0]), count);
    return Promise.all(picked.map(async (file) => [file.webkitRelativePath, await bytesOf(file)]));
  }

  $("#import").onchange = $("#import-folder").onchange = ({ target }) => {
    const picked = [...target.files];
    target.value = "";
    $("#menu").open = false;
    if (!picked.length) return;
    attempt(`${picked[0].webkitRelativePath.split("/")[0] || picked[0].name} cannot be imported`, async () => {
      const wanted = [...await read(picked)].filter(([path]) => !/(^|\/)(\.|__MACOSX)/.test(path));
      const files = wanted.map(([path, bytes]) => [placeOf(path), bytes]);
      if (!files.length) throw Error("it has no files");
      // A slot is two files, and an old one must not outlive its partner.
      const folders = new Set(files.map(([path]) => folderOf(path))), present = [...await unpack()];
      const kept = present.filter(([path]) => !folders.has(folderOf(path)));
      if (kept.length < present.length && !confirm("Replace the saves in this browser?")) return;
      await pack([...kept, ...files]);
      restart();
    });
  };
}
