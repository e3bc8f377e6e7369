"""The tables and the buffer of a GLB file, for the cast and the places. Writes nothing by itself."""

import json
import struct
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Json = dict[str, Any]
CLAMP, REPEAT = 33071, 10497


class Glb:
    """A file being built. What adds to a table gives the new index."""

    def __init__(self) -> None:
        self.scene: Json = {"nodes": []}
        self.json: Json = {"asset": {"version": "2.0"}, "scene": 0, "scenes": [self.scene]}
        self.data = b""

    def put(self, table: str, item: Json) -> int:
        self.json.setdefault(table, []).append(item)
        return len(self.json[table]) - 1

    def view(self, data: bytes) -> int:
        view = self.put("bufferViews", {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data)})
        self.data += data + bytes(-len(data) % 4)
        return view

    def accessor(self, rows: ArrayLike, kind: str = "<f4", bounds: bool = True) -> int:
        """Positions and times need `bounds`."""
        table = (np.round(np.array(rows, float), 6) + 0.0).astype(kind)
        count, width = table.shape
        accessor = {
            "bufferView": self.view(table.tobytes()),
            "count": count,
            "componentType": {"u1": 5121, "<u2": 5123, "<f4": 5126}[kind],
            "type": {1: "SCALAR", 16: "MAT4"}.get(width, f"VEC{width}"),
        }
        limits = {"min": table.min(0).tolist(), "max": table.max(0).tolist()}
        return self.put("accessors", accessor | (limits if bounds else {}))

    def texture(self, png: bytes, wrap: int = CLAMP, name: str = "") -> int:
        image = {"bufferView": self.view(png), "mimeType": "image/png"} | ({"name": name} if name else {})
        source = self.put("images", image)
        sampler = self.put("samplers", {"magFilter": 9728, "minFilter": 9728, "wrapS": wrap, "wrapT": wrap})
        return self.put("textures", {"source": source, "sampler": sampler})

    def save(self, path: Path) -> None:
        text = json.dumps(self.json | {"buffers": [{"byteLength": len(self.data)}]}, separators=(",", ":")).encode()
        text += b" " * (-len(text) % 4)
        body = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self.data), b"BIN") + self.data
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body)
