"""Symbolic derivation and checkable proof for system reliability.

>>> import relproof
>>> relproof.prove("1 - (1 - p)^2 >= p", where="p in [0, 1]").status
'proved'

Names load on first use, so that the command line starts at once and `verify` needs no other package.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from relproof._api.public import *  # noqa: F403
else:

    def __getattr__(name):
        if name == "__all__":
            return import_module("relproof._api.public").__all__
        if not name.startswith("_"):
            for module in map(import_module, ("relproof._api.verification", "relproof._api.public")):
                if name in module.__all__:
                    return getattr(module, name)
        raise AttributeError(f"module 'relproof' has no attribute {name!r}")

    def __dir__():
        return sorted([*__getattr__("__all__"), "__version__"])
