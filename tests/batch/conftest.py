import pytest
from deck_samples import EXAMPLE, STATIC


@pytest.fixture
def decks(tmp_path, monkeypatch):
    """A folder of three decks, two of them of one name, in the working folder."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "decks/old").mkdir(parents=True)
    for name, text in (("frame.inp", EXAMPLE), ("bar.DAT", STATIC), ("old/frame.inp", STATIC)):
        (tmp_path / "decks" / name).write_text(text)
    return (tmp_path / "decks").relative_to(tmp_path)
