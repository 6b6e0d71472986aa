import sys

from netlift_server.cli import main

sys.exit(main())
