"""argparse, taught that a formula may begin with a minus sign and that errors have a mend."""

import argparse
from typing import Any, NoReturn

from symbolic.errors import InputError, did_you_mean

HELP_WIDTH = 100


class Parser(argparse.ArgumentParser):
    def __init__(self, command: str, description: str, example: str) -> None:
        super().__init__(
            prog=f"relproof {command}",
            description=description,
            epilog="example:\n" + "\n".join(f"  {line}" for line in example.strip().splitlines()),
            # With a width given, argparse does not import shutil, which takes milliseconds.
            formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, width=HELP_WIDTH),
            allow_abbrev=False,
        )

    def _parse_optional(self, arg_string: str) -> Any:
        """Only a known flag is an option: `-x^2` and `-1e-3` are values."""
        flag = arg_string.partition("=")[0]
        if flag in self._option_string_actions:
            return super()._parse_optional(arg_string)
        if flag.startswith("--") and flag[2:].replace("-", "_").isidentifier():
            known = [option for option in self._option_string_actions if option.startswith("--")]
            raise InputError(f"{self.prog} has no option {flag}", mend=did_you_mean(flag, known))
        return None

    def error(self, message: str) -> NoReturn:
        mend = f"'{self.prog} --help' lists the options and has an example."
        if message.startswith("unrecognized arguments"):
            mend = f"Put a formula, or a path with spaces, in quotes. {mend}"
        raise InputError(message, mend=mend)
