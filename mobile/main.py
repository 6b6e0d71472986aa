"""Where the Android app starts."""

from netlift_app import platforms
from netlift_app.tablet import Tablet
from netlift_app.ui.app import run_app

if __name__ == "__main__":
    run_app(Tablet(platforms.current.home()))
