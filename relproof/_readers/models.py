"""Other tools' fault trees as systems."""

import os
from collections.abc import Collection, Mapping, Sequence

from derivations.structures.system import System
from relproof._readers.text import FilePath, read_text
from symbolic.errors import InputError

# A year of hours, which is also SCRAM's default.
DEFAULT_MISSION_TIME = 8760

_OPEN_PSA_ENDINGS, _GALILEO_ENDINGS = (".xml", ".opsa", ".mef"), (".dft", ".galileo")


def is_model_file(path: FilePath) -> bool:
    return os.fspath(path).lower().endswith(_OPEN_PSA_ENDINGS + _GALILEO_ENDINGS)


def read_models(
    paths: Sequence[FilePath],
    top: str | None = None,
    symbolic: Collection[str] = (),
    *,
    by_name: bool = False,
) -> list[System]:
    """One system for each top event of a Galileo file, or of Open-PSA files read as one model.

    `top` picks one event instead. `symbolic` names the parameters to keep as symbols, or holds "*" for all
    that depend on no other. The mission time is always the symbol `TIME`. With `by_name` the caller
    picks systems by their names later, so that, as with `top`, the files may hold event trees too.
    """
    return models_in(read_texts(paths), top, symbolic, by_name)


def read_texts(paths: Sequence[FilePath]) -> dict[str, str]:
    texts = {os.fspath(path): read_text(path) for path in paths}
    if not texts:
        raise InputError("no model file was given")
    if empty := [name for name, text in texts.items() if not text.strip()]:
        raise InputError("the file is empty", empty[0])
    return texts


def models_in(
    texts: Mapping[str, str], top: str | None, symbolic: Collection[str], by_name: bool = False
) -> list[System]:
    for name, text in texts.items():
        if not is_open_psa(name, text):
            if len(texts) > 1:
                raise InputError("only Open-PSA files can be read together as one model", name)
            from relproof._readers.galileo.model import read_galileo

            return [read_galileo(name, text, top, symbolic)]
    from relproof._readers.open_psa.model import read_open_psa

    return read_open_psa(texts, top, symbolic, by_name)


def is_open_psa(name: str, text: str) -> bool:
    return name.lower().endswith(_OPEN_PSA_ENDINGS) or text.lstrip().startswith("<")


def is_model(name: str, text: str) -> bool:
    """By the file's ending, or else by its looks."""
    if is_model_file(name) or is_open_psa(name, text):
        return True
    return any(line.lstrip().startswith("toplevel") for line in text.splitlines())
