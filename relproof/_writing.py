"""Output files, written whole or not at all."""

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any, TextIO

from symbolic.errors import InputError

Location = str | os.PathLike[str]


@contextmanager
def open_whole(path: Location) -> Iterator[TextIO]:
    """A UTF-8 stream whose contents take the place of `path` only if the block ends well."""
    with _replacing(path, "w", encoding="utf-8", newline="") as stream:
        yield stream


def write_file(path: Location, text: str) -> None:
    with open_whole(path) as stream:
        stream.write(text)


def write_files(folder: Location, files: Mapping[str, str | bytes]) -> None:
    """No file is replaced until all of them are written."""
    with ExitStack() as pending:
        for name, content in files.items():
            stream = pending.enter_context(_replacing(os.path.join(folder, name), "wb"))
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.close()


def check_folder(folder: Location) -> None:
    """Refuse, before any long work, a folder that could not be written."""
    nearest = os.path.abspath(folder)
    while not os.path.lexists(nearest):
        nearest = os.path.dirname(nearest)
    if not os.path.isdir(nearest):
        raise InputError(
            f"{nearest} is a file, where a folder is needed", os.fspath(folder), "Choose another."
        )
    if not os.access(nearest, os.W_OK):
        raise InputError("this folder cannot be written", os.fspath(folder), "Choose another.")


@contextmanager
def _replacing(path: Location, mode: str, **options: Any) -> Iterator[Any]:
    if os.path.isdir(path):
        raise InputError("this is a folder, where a file is to be written", os.fspath(path), "Name a file.")
    # A device or a pipe cannot be replaced, only written to. A link is written through.
    is_special = os.path.exists(path) and not os.path.isfile(path)
    target = os.fspath(path) if is_special else os.path.realpath(path)
    folder, name = os.path.split(target)
    draft = target if is_special else os.path.join(folder, f".{name[:100]}.{os.getpid()}.part")
    stream: IO[Any]
    try:
        os.makedirs(folder, exist_ok=True)
        with open(draft, mode, **options) as stream:
            yield stream
        if not is_special:
            os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", os.fspath(path)) from None
    finally:
        if not is_special:
            with suppress(OSError):
                os.remove(draft)
