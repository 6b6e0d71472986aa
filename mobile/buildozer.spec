# Run scripts/stage-android, then Buildozer in the staged folder. docs/android.md has the steps.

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
# python-for-android fails on charset_normalizer if it is spelt with a hyphen.
requirements = python3,sqlite3,openssl,pyjnius,android,kivy,filetype,numpy,platformdirs,pyserial,tzdata,tzlocal,requests,certifi,charset_normalizer,idna,urllib3,sqlite-utils,click,click-default-group,pluggy,python-dateutil,six,sqlite-fts4,tabulate

orientation = portrait,landscape,portrait-reverse,landscape-reverse
# Bluetooth has one permission up to Android 11, and another from 12. Only paired devices are used, so none to scan.
android.permissions = android.permission.INTERNET,android.permission.VIBRATE,android.permission.ACCESS_FINE_LOCATION,android.permission.ACCESS_COARSE_LOCATION,(name=android.permission.BLUETOOTH;maxSdkVersion=30),android.permission.BLUETOOTH_CONNECT
android.minapi = 24
android.release_artifact = apk
android.archs = arm64-v8a,armeabi-v7a
# A cloud backup would copy the tablet's token.
android.allow_backup = False

[buildozer]
log_level = 2
