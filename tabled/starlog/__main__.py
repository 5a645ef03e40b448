import sys

from tabled.starlog.cli import main

sys.exit(main())
