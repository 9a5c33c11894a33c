"""The formats that strong-motion centres serve, a module to each. A file is known by its content."""

from gemini_rsa.motion.formats import cosmos, csmip, esm, knet, peer, smc, unread
from gemini_rsa.motion.formats.channel import Channel, RecordText

_READERS = (cosmos.read, smc.read, csmip.read, knet.read, esm.read, peer.read)


def read_channels(text: str, file: str) -> list[Channel]:
    """The channels of acceleration, or none if the file is in none of the formats."""
    source = RecordText(text.split("\n"), file)
    channels = next(filter(None, (read(source) for read in _READERS)), [])
    if not channels:
        unread.refuse(source)
    return channels
