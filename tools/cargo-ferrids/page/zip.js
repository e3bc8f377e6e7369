// Files as a Map from path to bytes: to and from a zip, and the game's own bundle.

const join = async (parts) => new Uint8Array(await new Blob(parts).arrayBuffer());
const view = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const utf8 = (text) => new TextEncoder().encode(text), textOf = (bytes) => new TextDecoder().decode(bytes);
const words = (...values) => Uint32Array.from(values), halves = (...values) => Uint16Array.from(values);

async function inflate(bytes, format) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

const toBundle = (files) =>
  join([...files].flatMap(([path, bytes]) => [utf8(path), bytes].flatMap((part) => [words(part.length), part])));

function fromBundle(bundle) {
  const files = new Map();
  let at = 0;
  const part = () => bundle.subarray(at + 4, (at += 4 + view(bundle).getUint32(at, true)));
  while (at < bundle.length) files.set(textOf(part()), part());
  return files;
}

function crc32(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ (crc & 1) * 0xEDB88320;
  }
  return ~crc >>> 0;
}

/** With nothing compressed. */
function toZip(files) {
  const now = new Date(), body = [], directory = [];
  const date = now.getFullYear() - 1980 << 9 | now.getMonth() + 1 << 5 | now.getDate();
  let offset = 0;
  for (const [path, bytes] of files) {
    const name = utf8(path), NAMES_IN_UTF8 = 1 << 11;
    const facts = [
      halves(20, NAMES_IN_UTF8, 0, now.getHours() << 11 | now.getMinutes() << 5, date),
      words(crc32(bytes), bytes.length, bytes.length), halves(name.length, 0),
    ];
    body.push(words(0x04034B50), ...facts, name, bytes);
    directory.push(words(0x02014B50), halves(20), ...facts, halves(0, 0, 0), words(0, offset), name);
    offset += 30 + name.length + bytes.length;
  }
  const end = [words(0x06054B50, 0), halves(files.size, files.size), words(new Blob(directory).size, offset), halves(0)];
  return new Blob([...body, ...directory, ...end], { type: "application/zip" });
}

/** `count` is told each file's size before it is unpacked, and may throw. */
async function fromZip(zip, count) {
  const word = (at) => view(zip).getUint32(at, true), half = (at) => view(zip).getUint16(at, true), files = new Map();
  let end = zip.length - 22;
  while (end >= 0 && word(end) !== 0x06054B50) end--;
  if (end < 0) throw Error("it is not a zip");
  for (let left = half(end + 10), at = word(end + 16); left--; at += 46 + half(at + 28) + half(at + 30) + half(at + 32)) {
    if (at + 46 > end || word(at) !== 0x02014B50) throw Error("the zip is damaged");
    const path = textOf(zip.subarray(at + 46, at + 46 + half(at + 28))).replaceAll("\\", "/");
    const method = half(at + 10), head = word(at + 42), start = head + 30 + half(head + 26) + half(head + 28);
    if (half(at + 8) & 1 || ![0, 8].includes(method)) throw Error(`${path} has a password, or unusual compression`);
    count(word(at + 24));
    const stored = zip.subarray(start, start + word(at + 20));
    const bytes = method ? await inflate(stored, "deflate-raw").catch(() => stored) : stored;
    if (crc32(bytes) !== word(at + 16)) throw Error(`${path} is damaged`);
    if (!path.endsWith("/")) files.set(path, bytes);
  }
  return files;
}
