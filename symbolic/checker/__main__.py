"""`python -m symbolic.checker CERTIFICATE...`: the checker with nothing around it."""

import json
import sys
from pathlib import Path

from symbolic.checker.certificate import verify
from symbolic.checker.errors import Rejected
from symbolic.language.printer import show_domain

for path in sys.argv[1:]:
    try:
        verified = verify(json.loads(Path(path).read_bytes()))
    except (Rejected, OSError, ValueError, RecursionError) as error:
        sys.exit(f"{path}: rejected: {error}")
    print(f"{path}: {verified.verdict}: {verified.statement}")
    print(f"  for {show_domain(verified.domain) or 'no symbols'}")
    for call, formula in verified.definitions:
        print(f"  where {call} is {formula}")
    for assumption in verified.rests_on:
        print(f"  resting on {assumption}")
