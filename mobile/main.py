"""Where the Android app starts."""

import os
from pathlib import Path

from netlift_app.tablet import Tablet, default_home
from netlift_app.ui import ON_ANDROID
from netlift_app.ui.app import run_app


def android_home() -> Path:
    from jnius import autoclass

    activity = autoclass("org.kivy.android.PythonActivity").mActivity
    # Hand-over files go where a USB cable reaches them, which needs no permission.
    if shared := activity.getExternalFilesDir(None):
        os.environ["NETLIFT_FILES"] = shared.getAbsolutePath()
    # Beside the app's code, not in it: an update replaces that folder.
    return Path(activity.getFilesDir().getAbsolutePath(), "tablet")


if __name__ == "__main__":
    run_app(Tablet(android_home() if ON_ANDROID else default_home()))
