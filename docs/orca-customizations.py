"""Lets Orca 43 read the text fields of any program that uses AccessKit.

Put this file in ~/.local/share/orca. Orca 48 does not need it.
"""

import pyatspi
from orca.event_manager import EventManager

# It expects a program to pass on each key. This makes it listen to the keyboard, as for GTK 4.
set_key_handling = EventManager.setKeyHandling
EventManager.setKeyHandling = lambda manager, _: set_key_handling(manager, True)

# It asks for text by a deprecated call, which AccessKit does not answer.
GRANULARITIES = {
    pyatspi.TEXT_BOUNDARY_CHAR: pyatspi.TEXT_GRANULARITY_CHAR,
    pyatspi.TEXT_BOUNDARY_WORD_START: pyatspi.TEXT_GRANULARITY_WORD,
    pyatspi.TEXT_BOUNDARY_LINE_START: pyatspi.TEXT_GRANULARITY_LINE,
}
get_text_at_offset = pyatspi.Text.getTextAtOffset


def text_at(text, offset, boundary):
    try:
        found = get_text_at_offset(text, offset, boundary)
    except Exception:
        found = None
    if (found and found[0]) or boundary not in GRANULARITIES:
        return found or ("", 0, 0)
    return text.getStringAtOffset(offset, GRANULARITIES[boundary])


pyatspi.Text.getTextAtOffset = text_at
