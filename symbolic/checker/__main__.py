"""`python -m symbolic.checker CERTIFICATE...`: the checker with nothing around it."""

import json
import sys
from pathlib import Path

from symbolic.checker.certificate import verify
from symbolic.checker.errors import Rejected
from symbolic.language.printer import show_domain

if not sys.argv[1:]:
    sys.exit("usage: python -m symbolic.checker CERTIFICATE...")
for path in sys.argv[1:]:
    try:
        verified = verify(json.loads(Path(path).read_bytes()))
    except (Rejected, OSError, ValueError, RecursionError) as error:
        sys.exit(f"{path}: rejected: {error}")
    for line in (
        f"{path}: {verified.verdict}: {verified.statement}",
        f"  for {show_domain(verified.domain) or 'no symbols'}",
        *(f"  at {name} = {value}" for name, value in verified.witness.items()),
        *(f"  where {call} is {formula}" for call, formula in verified.definitions),
        *(f"  resting on {assumption}" for assumption in verified.rests_on),
    ):
        print(line if line.isprintable() else ascii(line))  # a name must not draw a line of its own
