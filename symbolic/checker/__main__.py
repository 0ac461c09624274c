"""`python -m symbolic.checker CERTIFICATE...`: the checker with nothing around it."""

import sys
from argparse import ArgumentParser

from symbolic.checker.certificate import verify
from symbolic.checker.errors import Rejected
from symbolic.checker.files import read_certificate
from symbolic.checker.verified import report
from symbolic.errors import InputError

parser = ArgumentParser(prog="python -m symbolic.checker")
parser.add_argument("certificates", nargs="+", metavar="CERTIFICATE")
parser.add_argument("--effort", type=float, default=1, metavar="N", help="allow N times the usual work")
arguments = parser.parse_args()
sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]

status = 0
for path in arguments.certificates:
    try:
        print(report(path, verify(read_certificate(path, arguments.effort), arguments.effort)))
    except (Rejected, InputError) as error:
        print(report(path, error), file=sys.stderr)
        status = max(status, 1 if isinstance(error, Rejected) else 2)
if status:
    sys.exit(status)
