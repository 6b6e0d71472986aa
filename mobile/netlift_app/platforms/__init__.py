"""All that differs between Android, Windows and Linux. The rest of the app asks `platforms.current`."""

import os
import sys

from netlift_app.platforms.interface import Platform


def _this_platform() -> Platform:
    if "ANDROID_ARGUMENT" in os.environ:
        from netlift_app.platforms.android import Android

        return Android()
    if sys.platform == "win32":
        from netlift_app.platforms.windows import Windows

        return Windows()
    from netlift_app.platforms.linux import Linux

    return Linux()


current = _this_platform()
