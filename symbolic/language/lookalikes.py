"""Names that a reader could not tell apart. A verdict on them would seem to say what it does not."""

import re
import unicodedata
from collections.abc import Iterable

from symbolic.errors import InputError
from symbolic.language.functions import KEYWORDS, SIGNATURES
from symbolic.language.printer import printable
from symbolic.language.terms import Term, postorder
from symbolic.language.tokens import normal_name

# Unicode's Default_Ignorable_Code_Point, which the standard library does not list, and the blank of Braille.
_IGNORABLE = re.compile(
    "[\u00ad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u202a-\u202e\u2060-\u206f\u2800"
    "\u3164\ufe00-\ufe0f\ufeff\uffa0\ufff0-\ufff8\U0001bca0-\U0001bca3\U0001d173-\U0001d17a"
    "\U000e0000-\U000e0fff]"
)
# Persian, the Indic scripts and emoji are spelt with joiners and variation selectors.
_SHAPING = re.compile("(?<=[\u0600-\U000dffff])[\u200c\u200d\ufe00-\ufe0f]")
_UNPRINTED_CATEGORIES = ("Cc", "Cf", "Cs", "Zl", "Zp")
# Unicode counts these as letters, so that "xᐸy" would be one name.
_LIKE_SIGNS = "ǀǁǂǃᐸᐳᐩꞏꓸꓹꓽꓼ"

# Letters of one shape. Those that mathematics tells apart, as it does ρ and p or ν and v, are not here.
_SAME_SHAPES = (
    ("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοϳϜ", "ABEZHIKMNOPTYXojF"),  # Greek
    ("АВЕКМНОРСТУХІЈЅԚԜҮӀѴ", "ABEKMHOPCTYXIJSQWYIV"),  # Cyrillic
    ("аекорсухіјѕһԁԛԝүӏѵ", "aekopcyxijshdqwylv"),
    ("ГПФЛӨпфөԑ", "ΓΠΦΛΘπφθε"),  # Cyrillic, like Greek
    ("օսոհզցՕՍՏԼ", "ounhqgOUSL"),  # Armenian
    ("ᎪᏴᏟᎠᎬᏀᎻᎫᏦᏞᎷᏢᏚᎢᏙᏔᏃ", "ABCDEGHJKLMPSTVWZ"),  # Cherokee
    ("ꓮꓐꓚꓓꓰꓝꓖꓧꓲꓙꓗꓡꓟꓠꓳꓑꓣꓢꓔꓴꓦꓪꓫꓬꓜ", "ABCDEFGHIJKLMNOPRSTUVWXYZ"),  # Lisu
    ("ɑɡᴄᴏꜱᴜᴠᴡᴢĸɛɣɩꞵƩɅ", "agcosuvwzkεγιβΣΛ"),  # phonetic Latin
    ("‐‑‒–−’ʼ", "-----''"),
)
_SHAPES = {ord(letter): shape for row in _SAME_SHAPES for letter, shape in zip(*row, strict=True)}


def check_legible(names: Iterable[str]) -> None:
    """Refuse a name with a hidden character, and two that print alike. The language's own words count."""
    seen = {word: word for word in (*KEYWORDS, *SIGNATURES)}
    for name in dict.fromkeys(names):
        for character in _SHAPING.sub("", name):
            if _is_hidden(character) or character in _LIKE_SIGNS:
                cause = f"the name {name!a} holds {_described(character)}, which does not print as what it is"
                raise InputError(cause, mend="Type the name again.")
        # What a terminal cannot be trusted to show is printed as a blank.
        alike = (seen.setdefault(appearance(shown), name) for shown in (name, printable(name)))
        if (other := next((other for other in alike if other != name), None)) is not None:
            odd = sorted(set(name) ^ set(other))
            culprit = f": one has {_described(odd[-1])}" if odd else ""
            raise InputError(
                f"the names {other!a} and {name!a} print alike{culprit}",
                mend="Type both the same way, or rename one.",
            )


def appearance(name: str) -> str:
    """One string for all the names that print alike."""
    letters = unicodedata.normalize("NFKD", normal_name(_IGNORABLE.sub("", name)))
    return letters.translate(_SHAPES)


def names_in(*terms: Term) -> list[str]:
    """Every symbol, free or bound, and every function that is applied."""
    return [part.name if part.is_symbol else part.op for part in postorder(*terms) if not part.is_number]


def _is_hidden(character: str) -> bool:
    return bool(_IGNORABLE.match(character)) or unicodedata.category(character) in _UNPRINTED_CATEGORIES


def _described(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()
