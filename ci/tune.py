"""A released command, which is now `python -m ci.learn totals base-error`.

It checks unless it is given ``--update``.
"""

import sys

from ci.learn.__main__ import main

if __name__ == "__main__":
    options = [each for each in sys.argv[1:] if each != "--update"]
    main(["totals", "base-error", *options, *([] if "--update" in sys.argv else ["--check"])])
