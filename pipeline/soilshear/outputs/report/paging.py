"""A page that is too large, cut between rows or paragraphs into several.

This reads only the report's own markup. Users' text is escaped there, so every `<` starts a tag.
"""

import re

LARGEST_PAGE_BYTES = 240_000
_FILL = 0.85
"""The rest is for the links between the pages, and for the row that crosses the mark."""
_CONTAINERS = (b"table", b"tbody", b"details", b"div", b"section", b"ul")
_BODY_START = re.compile(rb"<(h2|table|details|div|section|ul)\b|</main>")
# An opening tag takes its column headings or summary with it, to be repeated on the next page.
_TAG = re.compile(
    rb"<h2\b[^>]*>(?P<heading>.*?)</h2>"
    rb"|<(?P<closing>/?)(?P<name>tr|li|p|%b)\b[^>]*>(\s*<thead>.*?</thead>|<summary>.*?</summary>)?"
    % b"|".join(_CONTAINERS),
    re.DOTALL,
)


def cut_up(page: bytes) -> tuple[bytes, list[bytes], bytes]:
    """What opens every page, down to its title and banners; each page's own part; and what closes every page."""
    first_block = _BODY_START.search(page, page.index(b"</h1>"))
    assert first_block
    start, end = first_block.start(), page.rindex(b"</main>")
    head, room = page[:start], _FILL * LARGEST_PAGE_BYTES - start
    parts: list[bytes] = []
    heading = reopening = b""
    still_open: list[tuple[bytes, bytes]] = []
    for tag in _TAG.finditer(page, start, end):
        if tag["closing"]:
            if still_open and still_open[-1][0] == tag["name"]:
                still_open.pop()
            continue
        if tag.start() - start > max(room, 0):
            closing = b"".join(b"</%b>" % name for name, _ in reversed(still_open))
            parts.append(reopening + page[start : tag.start()] + closing)
            reopening = (b"" if tag["heading"] else heading) + b"".join(opening for _, opening in still_open)
            start = tag.start()
        if tag["heading"]:
            heading = b"<h2>%b (continued)</h2>\n" % tag["heading"]
        elif tag["name"] in _CONTAINERS:
            still_open.append((tag["name"], tag[0]))
    return head, [*parts, reopening + page[start:end]], page[end:]
