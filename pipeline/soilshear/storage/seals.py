"""HTML and SVG files that end with their own checksum, so that a damaged or outdated one is known."""

import hashlib
from pathlib import Path


def sealed(content: bytes, made_from: bytes = b"") -> bytes:
    return content + f"<!-- {hashlib.sha256(made_from + content).hexdigest()[:16]} -->\n".encode()


def is_sealed(path: Path, made_from: bytes = b"") -> bool:
    try:
        content = path.read_bytes()
    except OSError:
        return False
    return content == sealed(content[: content.rfind(b"<!--")], made_from)
