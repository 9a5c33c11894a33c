"""Making users' text safe to show."""


def printable(text: str) -> str:
    """The text with U+FFFD for each control character, which a terminal would obey and XML forbids."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)
