"""A file's text, however it was saved."""

import codecs
import os
import re

from symbolic.errors import InputError

MAX_BYTES = 64 * 2**20

FilePath = str | os.PathLike[str]

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARATION = rb"""\s*(?:<\?xml[^>]*\sencoding|(?:#|//)[^\n]*coding)\s*[=:]\s*["']?([-\w.]+)"""
_SAVE_AS_UTF8 = "Save the file as UTF-8 text."


def read_text(path: FilePath) -> str:
    """The text, with no byte-order mark and with every line ended by a line feed."""
    name = os.fspath(path)
    text = _decode(_read_bytes(name), name)
    if "\0" in text:
        raise InputError("this is not a text file", name, _SAVE_AS_UTF8)
    if not text.isascii():
        from unicodedata import normalize

        text = normalize("NFC", text)  # so that an accented name is one name, however it was composed
    # Old DOS editors end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def place_of(file: str, line: int) -> str:
    return f"{file}, line {line}"


def _read_bytes(name: str) -> bytes:
    try:
        with open(name, "rb") as file:
            content = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", name) from None
    except (OSError, ValueError) as error:
        raise InputError(f"the file cannot be read ({getattr(error, 'strerror', error)})", name) from None
    if len(content) > MAX_BYTES:
        raise InputError(f"a file may hold at most {MAX_BYTES >> 20} MiB", name)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        mend = "Unpack it, or save the sheet as CSV."
        raise InputError("this is a workbook or an archive, not a text file", name, mend)
    return content


def _decode(content: bytes, name: str) -> str:
    encoding = next((encoding for mark, encoding in _MARKS.items() if content.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(content)
    if not encoding:
        # Other encodings are almost never valid UTF-8, whereas a declaration often outlives a re-saving.
        try:
            return content.decode()
        except UnicodeDecodeError:
            declared = re.match(_DECLARATION, content[:200])
        if not (declared or _is_mostly_utf8(content)):
            from relproof._readers.code_pages import decode_legacy

            first = next(index for index, byte in enumerate(content) if byte > 127)
            return decode_legacy(content, place_of(name, content.count(b"\n", 0, first) + 1))
        encoding = declared[1].decode() if declared else "utf-8"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = f"the file is in {encoding}, but this line is in another encoding or is damaged"
        raise InputError(cause, place_of(name, line), _SAVE_AS_UTF8) from None
    except (LookupError, UnicodeError):
        raise InputError(f"the encoding '{encoding}' is unknown", place_of(name, 1), _SAVE_AS_UTF8) from None


def _is_mostly_utf8(content: bytes) -> bool:
    """A few stray bytes are damage, and no reason to garble all the rest."""
    valid = content.decode(errors="ignore")
    stray = len(content) - len(valid.encode())
    return len(valid) - len(valid.encode("ascii", "ignore")) >= 3 * stray


def _unmarked_utf16(content: bytes) -> str | None:
    """In UTF-16 every ASCII character has a zero byte, always on the same side."""
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) <= 4 * min(even, odd) + len(content[:2000]) // 10:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"
