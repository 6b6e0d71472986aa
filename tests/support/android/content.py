"""Intents, and documents that are real files and pipes."""

import os

from tests.support.android.bridge import JavaException, JavaObject, require, signature


class Uri(JavaObject):
    java_types = ("android/net/Uri", "android/os/Parcelable")

    def __init__(self, path):
        self.file = path


class File(JavaObject):
    def __init__(self, path):
        self._path = path
        path.mkdir(parents=True, exist_ok=True)

    @signature("()Ljava/lang/String;")
    def getAbsolutePath(self):
        return str(self._path)


class Bundle(JavaObject):
    java_types = ("android/os/Bundle",)

    @signature("()V")
    def __init__(self):
        self.values = {}

    @signature("(Ljava/lang/String;Ljava/lang/String;)V")
    def putString(self, key, value):
        self.values[key] = value

    @signature("(Ljava/lang/String;Landroid/os/Parcelable;)V")
    def putParcelable(self, key, value):
        self.values[key] = value


class Intent(JavaObject):
    java_types = ("android/content/Intent",)
    ACTION_OPEN_DOCUMENT = "android.intent.action.OPEN_DOCUMENT"
    ACTION_CREATE_DOCUMENT = "android.intent.action.CREATE_DOCUMENT"
    ACTION_SEND = "android.intent.action.SEND"
    CATEGORY_OPENABLE = "android.intent.category.OPENABLE"
    EXTRA_TITLE = "android.intent.extra.TITLE"
    EXTRA_STREAM = "android.intent.extra.STREAM"
    FLAG_GRANT_READ_URI_PERMISSION = 1

    @signature("(Ljava/lang/String;)V")
    def __init__(self, action):
        self.action, self.type, self.uri = action, None, None
        self.categories, self.extras, self.flags = set(), {}, 0

    @signature("(Ljava/lang/String;)Landroid/content/Intent;")
    def setType(self, mime_type):
        self.type = mime_type
        return self

    @signature("(Ljava/lang/String;)Landroid/content/Intent;")
    def addCategory(self, category):
        self.categories.add(category)
        return self

    @signature("(I)Landroid/content/Intent;")
    def addFlags(self, flags):
        self.flags |= flags
        return self

    @signature("(Landroid/os/Bundle;)Landroid/content/Intent;")
    def putExtras(self, bundle):
        self.extras |= bundle.values
        return self

    @signature("()Landroid/net/Uri;")
    def getData(self):
        return self.uri

    @classmethod
    @signature("(Landroid/content/Intent;Ljava/lang/CharSequence;)Landroid/content/Intent;")
    def createChooser(cls, target, title):
        chooser = cls("android.intent.action.CHOOSER")
        chooser.extras["android.intent.extra.INTENT"] = target
        return chooser


class ParcelFileDescriptor(JavaObject):
    def __init__(self, number, far_error):
        self._number, self._far_error, self.is_closed = number, far_error, False

    @signature("()I")
    def getFd(self):
        return self._number

    @signature("()V")
    def checkError(self):
        if self._far_error:
            raise JavaException(self._far_error)

    @signature("()V")
    def close(self):
        os.close(self._number)
        self.is_closed = True


class ContentResolver(JavaObject):
    java_types = ("android/content/ContentResolver",)

    def __init__(self):
        self.opened, self.refuses, self.far_error = [], False, ""

    @signature("(Landroid/net/Uri;Ljava/lang/String;)Landroid/os/ParcelFileDescriptor;")
    def openFileDescriptor(self, uri, mode):
        require(mode in ("r", "w"), f"not every app takes the mode {mode}")
        if self.refuses or not uri.file.exists():
            raise JavaException("java.io.FileNotFoundException")
        access = os.O_RDONLY if mode == "r" else os.O_WRONLY  # which empties nothing, as from Android 10
        self.opened.append(ParcelFileDescriptor(os.open(uri.file, access | getattr(os, "O_BINARY", 0)), self.far_error))
        return self.opened[-1]


class DocumentsContract(JavaObject):
    @signature("(Landroid/content/ContentResolver;Landroid/net/Uri;)Z")
    def deleteDocument(self, resolver, uri):
        uri.file.unlink()
        return True
