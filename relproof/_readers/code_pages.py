"""Text in a legacy code page, which the file itself does not name."""

import re
import warnings

from relproof._readers.text import place_of
from symbolic.errors import InputError

# Where several fit equally well, the earliest is taken.
_CANDIDATES = ("cp1252", "cp1251", "cp1250", "cp1253", "koi8_u", "cp866", "cp932", "gb18030", "cp949", "big5")
_MEND = "save the file as UTF-8"


def decode_legacy(content: bytes, file: str) -> str:
    """The likeliest reading, with a warning that shows it. Digits and signs are the same in all of them."""
    first = next(index for index, byte in enumerate(content) if byte > 127)
    line = content.count(b"\n", 0, first)
    encoding = _likeliest(content)
    if encoding is None:
        cause = "this line is not UTF-8, and its encoding cannot be told"
        raise InputError(cause, place_of(file, line + 1), f"Please {_MEND}.")
    text = content.decode(encoding)
    word = next(word for word in text.split() if not word.isascii())
    message = f"not UTF-8, so read as {encoding}, which gives {word[:60]!r}; if that is wrong, {_MEND}"
    warnings.warn(f"{place_of(file, line + 1)}: {message}", UnicodeWarning, stacklevel=2)
    return text


def _likeliest(content: bytes) -> str | None:
    from charset_normalizer import from_bytes

    if b"\0" in content:
        return None
    fitting = [encoding for encoding in _CANDIDATES if _decodes(content, encoding)]
    # Markup and numbers would drown the few words that tell the code pages apart.
    words = [word for word in re.findall(rb"[A-Za-z\x80-\xff]+", content) if not word.isascii()][:2000]
    sample = b" ".join(words)
    if not any(len(word) > 2 and min(word) > 127 for word in words):
        fitting = [encoding for encoding in fitting if encoding in ("cp1252", "cp1250")] or fitting
    matches = from_bytes(sample, cp_isolation=fitting) if fitting else []
    scores = {
        name: (match.chaos, -match.coherence) for match in matches for name in match.could_be_from_charset
    }
    return min(fitting, key=lambda encoding: scores.get(encoding, (1.0, 0.0)), default=None)


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
