# Run scripts/stage-android, then Buildozer in the staged folder. docs/boat.md has the steps.

[app]
title = Netlift
package.name = netlift
package.domain = org.netlift
source.dir = .
source.include_exts = py,kv,csv,png
version.regex = VERSION = "(.*)"
version.filename = %(source.dir)s/netlift/version.py
icon.filename = %(source.dir)s/netlift_app/ui/icon.png

# Buildozer does not follow dependencies, so theirs are listed too.
requirements = python3,sqlite3,openssl,pyjnius,kivy,filetype,numpy,platformdirs,pyserial,tzdata,tzlocal,requests,certifi,charset-normalizer,idna,urllib3,sqlite-utils,click,click-default-group,pluggy,python-dateutil,six,sqlite-fts4,tabulate

orientation = portrait,landscape,portrait-reverse,landscape-reverse
android.permissions = android.permission.INTERNET,android.permission.VIBRATE,android.permission.ACCESS_FINE_LOCATION,android.permission.ACCESS_COARSE_LOCATION
android.minapi = 24
android.archs = arm64-v8a,armeabi-v7a
# A cloud backup would copy the tablet's token.
android.allow_backup = False

[buildozer]
log_level = 2
