import codecs

import pytest

from relproof._readers import text
from relproof._readers.text import read_text
from symbolic.errors import InputError

SAMPLE = 'label = "Pumpe für Kühlwasser"\nrate = "2×10^-3"\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_unicode_in_any_form_gives_the_same_text(save, encoding, newline):
    assert read_text(save(SAMPLE.replace("\n", newline).encode(encoding))) == SAMPLE


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("Pumpe für Kühlwasser, 2×3 · µ", "cp1252"),
        ("Défaillance à l’arrêt, échec du système de sécurité, très tôt après démarrage", "cp1252"),
        ("Łódź, pompa główna", "cp1250"),
        ("Müller", "cp850"),
        ("Насос", "cp1251"),
        ("Відмова насоса під час запуску системи охолодження першого контуру", "cp1251"),
        ("Отказ насоса", "koi8_u"),
        ("Αποτυχία της αντλίας νερού κατά την εκκίνηση του συστήματος", "cp1253"),
    ],
)
def test_a_code_page_is_guessed_aloud(save, words, encoding):
    with pytest.warns(UnicodeWarning, match=f"line 2: not UTF-8, so read as {encoding}"):
        assert read_text(save(f"a = 1\n{words}".encode(encoding))) == f"a = 1\n{words}"


def test_accents_are_composed(save):
    assert read_text(save("ferme\u0301e")) == "ferm\xe9e"


@pytest.mark.parametrize("declaration", ['<?xml version="1.0" encoding="ISO-8859-2"?>', "# coding: latin2"])
def test_a_declared_encoding_is_obeyed(save, declaration):
    assert read_text(save(f"{declaration}\nčerpadlo".encode("latin2"))).endswith("čerpadlo")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (codecs.BOM_UTF8 + b"a\nb\xe9", "line 2: the file is in utf-8"),
        (b'<?xml version="1.0" encoding="UTF-8"?>\n\n\xe9', "line 3: the file is in UTF-8"),
        ("Kühlung, Rückförderung\n".encode() + b"\xe9", "line 2: the file is in utf-8"),
        (b"# coding: klingon\n\xe9", "'klingon' is unknown"),
        (b"# coding: hex\n\xe9", "'hex' is unknown"),
        ("abc".encode("utf-16") + b"x", "damaged"),
        (b"PK\x03\x04", "workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
    ],
)
def test_what_cannot_be_decoded_says_why(save, content, message):
    with pytest.raises(InputError, match=message):
        read_text(save(content))


def test_a_missing_file_a_folder_and_a_huge_file_are_refused(save, tmp_path, monkeypatch):
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="cannot be read"):
        read_text(tmp_path)
    monkeypatch.setattr(text, "MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="at most 1 MiB"):
        read_text(save(b"x" * (2**20 + 1)))
