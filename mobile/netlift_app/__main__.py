import sys

from netlift_app.cli import main

sys.exit(main())
