"""Text in a legacy code page, which the file itself does not name."""

import re
import warnings

from symbolic.errors import InputError

# Where several fit equally well, the earliest is taken.
_LATIN = ("cp1252", "cp1250", "cp850", "mac_roman")
_OTHER_SCRIPTS = ("cp1251", "cp1253", "koi8_u", "cp866", "gb18030", "cp932", "cp949", "big5")
_SIGNS = "±°²³¹¼½¾§©®€£«»‘“”„…•‰"
_JOINERS = "\xa0×·÷–—’"


def decode_legacy(content: bytes, place: str) -> str:
    """The likeliest reading, with a warning that shows it. Digits and signs are the same in all of them."""
    encoding = None if b"\0" in content else _likeliest(content)
    if encoding is None:
        raise InputError("this is not text in any known encoding", place, "Save the file as UTF-8 text.")
    text = content.decode(encoding)
    word = next(word for word in re.split(r"[ \t\r\n<>\",;]", text) if not word.isascii())
    message = f"not UTF-8, so read as {encoding}, giving {word[:60]!r}; if that is wrong, save it as UTF-8"
    warnings.warn(f"{place}: {message}", UnicodeWarning, stacklevel=2)
    return text


def _likeliest(content: bytes) -> str | None:
    from charset_normalizer import from_bytes

    # Markup and numbers would drown the few words that tell the code pages apart.
    words = [word for word in re.findall(rb"[A-Za-z\x80-\xff]+", content) if not word.isascii()][:2000]
    sample = b" ".join(words)
    is_latin = not any(len(word) > 2 and min(word) > 127 for word in words)
    candidates = _LATIN + _OTHER_SCRIPTS if is_latin else _OTHER_SCRIPTS + _LATIN
    oddities = {
        name: _odd_words(sample.decode(name, "replace")) for name in candidates if _fits(content, name)
    }
    best = [name for name, count in oddities.items() if count == min(oddities.values())]
    best = [name for name in best if (name in _LATIN) == is_latin] or best
    # Letter frequencies say little about a few words, or about a few accents.
    if (
        len(best) > 1
        and len(words) > 5
        and not is_latin
        and (match := from_bytes(sample, cp_isolation=best).best())
    ):
        best = [name for name in best if sample.decode(name, "replace") == str(match)] or best
    return next(iter(best), None)


def _odd_words(text: str) -> int:
    """A wrong code page puts signs inside words, and capitals in their middles."""
    words = filter(None, (word.strip(_SIGNS) for word in re.split(f"[ {_JOINERS}]", text)))
    return sum(
        not word.isalpha() or word not in (word.lower(), word.upper(), word.capitalize()) for word in words
    )


def _fits(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
