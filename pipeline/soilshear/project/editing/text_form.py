"""How a text file was saved, so that it can be saved that way again."""

import codecs
import re
from dataclasses import dataclass
from typing import Self

from soilshear.project.editing.stored import EditError, Stored
from soilshear.readers.decoding import decode

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


@dataclass(frozen=True)
class TextForm:
    """`text` has its line ends as they are in the file, and `newline` is the first of them."""

    name: str
    text: str = ""
    encoding: str = "utf-8"
    mark: bytes = b""
    newline: str = "\n"

    @classmethod
    def of(cls, stored: Stored) -> Self:
        if not stored.content:
            return cls(stored.name)
        marked = next((pair for pair in _MARKS if stored.content.startswith(pair[0])), None)
        mark, encoding = marked or (b"", decode(stored.content)[1])
        try:
            text = stored.content.removeprefix(mark).decode(encoding)
        except UnicodeError:
            message = f"{stored.name} mixes encodings, so saving would damage it. Save it as UTF-8 in an editor."
            raise EditError(message) from None
        newline = re.search(r"\r\n|\r|\n", text)
        return cls(stored.name, text, encoding, mark, newline[0] if newline else "\n")

    def encoded(self, text: str) -> bytes:
        try:
            return self.mark + text.encode(self.encoding)
        except UnicodeEncodeError as error:
            raise EditError(
                f"{self.name} is saved as {self.encoding}, which has no `{error.object[error.start]}`. "
                "Leave that character out, or first save the file as UTF-8 in Excel or an editor."
            ) from None
