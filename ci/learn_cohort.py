"""A released command, which is now `python -m ci.learn cohort`."""

import sys

from ci.learn.__main__ import main

if __name__ == "__main__":
    main(["cohort", *sys.argv[1:]])
