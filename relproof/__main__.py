"""`python -m relproof` is the command line."""

import sys

from relproof._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
