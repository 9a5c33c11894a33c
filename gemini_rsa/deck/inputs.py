"""Every file that reading a deck touches goes through here."""

from dataclasses import dataclass, field
from pathlib import Path

from gemini_rsa.deck.settings import Load
from gemini_rsa.files.text import decode, display_name


@dataclass(frozen=True)
class DeckFiles:
    load: Load
    contents: dict[Path, bytes] = field(default_factory=dict)

    def text(self, path: Path, encoding: str | None = None) -> str:
        if path not in self.contents:
            self.contents[path] = self.load(path)
        return decode(self.contents[path], display_name(path), encoding)
