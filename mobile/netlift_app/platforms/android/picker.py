"""Android's document picker and share sheet.

Other apps cannot reach this app's folders, and python-for-android's manifest has no FileProvider. So a file is shared
by the address that the picker gave it, once it is written.
"""

import errno
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from netlift.errors import NetliftError
from netlift_app.platforms.android.java import activity, failing_as, java_class
from netlift_app.platforms.documents import Document

LARGEST_MB = 256  # so that a video chosen by mistake does not fill the tablet
_MB = 1024**2
_ANY_TYPE = "*/*"  # no type is known for a hand-over file, and e-mail apps each give it their own
_BYTES = "application/octet-stream"  # with any other type, Android may add an ending to the name
_RESULT_OK = -1
_NOT_READ = "That file cannot be read. If it is on a USB stick or on the internet, check the connection."
_NOT_WRITTEN = "The file was NOT written. Try again, or choose another place."


class AndroidDocument:
    name = "the file that you chose"

    def __init__(self, uri: Any) -> None:
        self.uri = uri

    def path_to_read(self, name_of_copy: str) -> Path:
        """A document may be a pipe, which can be read only once."""
        copy = Path(activity().getCacheDir().getAbsolutePath(), name_of_copy)
        try:
            with failing_as(_NOT_READ), self._descriptor("r") as number, copy.open("wb") as target:
                while block := os.read(number, _MB):
                    target.write(block)
                    if target.tell() > LARGEST_MB * _MB:
                        raise NetliftError(f"That file is over {LARGEST_MB} MB, so it is not the one that is wanted.")
        except Exception as error:
            copy.unlink(missing_ok=True)
            if isinstance(error, OSError):
                raise NetliftError(f"That file cannot be copied to this tablet: {error.strerror}.") from error
            raise
        return copy

    @contextmanager
    def writing(self) -> Iterator[BinaryIO]:
        """Straight to the document, so that a tablet that is full can still hand over to a USB stick."""
        is_begun = False
        try:
            with failing_as(_NOT_WRITTEN), self._descriptor("w") as number:
                is_begun = True
                _empty(number)
                with os.fdopen(number, "wb", closefd=False) as file:
                    yield file
                _put_on_disk(number)
        except Exception as error:
            if is_begun:  # until then, it may be an older file that is still whole
                self._delete()
            if isinstance(error, OSError):
                raise NetliftError(f"{error.strerror}. {_NOT_WRITTEN}") from error
            raise

    @contextmanager
    def _descriptor(self, mode: str) -> Iterator[int]:
        descriptor = activity().getContentResolver().openFileDescriptor(self.uri, mode)
        if descriptor is None:
            raise OSError(errno.EIO, "The app that keeps it has stopped")
        try:
            yield descriptor.getFd()
            descriptor.checkError()  # at the far end of a pipe
        finally:
            descriptor.close()

    def _delete(self) -> None:
        """Part of a file must not be left to pass for the whole."""
        with suppress(NetliftError), failing_as(_NOT_WRITTEN):
            java_class("android.provider.DocumentsContract").deleteDocument(activity().getContentResolver(), self.uri)


def _empty(descriptor: int) -> None:
    """From Android 10, mode "w" may leave the end of an older, longer file, and some apps refuse "wt"."""
    status = os.fstat(descriptor)
    if stat.S_ISREG(status.st_mode) and status.st_size:
        os.ftruncate(descriptor, 0)


def _put_on_disk(descriptor: int) -> None:
    """The crew may pull the stick out as soon as they are told."""
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS):  # a pipe has no disk
            raise


class AndroidPicker:
    def __init__(self) -> None:
        from android.activity import bind

        self._waiting: dict[int, Callable[[Document], None]] = {}  # by request code
        self._last_request = 0
        bind(on_activity_result=self._on_result)

    def choose_to_read(self, chosen: Callable[[Document], None]) -> None:
        intent = java_class("android.content.Intent")
        self._ask(intent(intent.ACTION_OPEN_DOCUMENT).setType(_ANY_TYPE), chosen)

    def choose_to_write(self, name: str, chosen: Callable[[Document], None]) -> None:
        intent = java_class("android.content.Intent")
        # Through a Bundle, because pyjnius can pick the wrong one of the many forms of Intent.putExtra.
        extras = java_class("android.os.Bundle")()
        extras.putString(intent.EXTRA_TITLE, name)
        self._ask(intent(intent.ACTION_CREATE_DOCUMENT).setType(_BYTES).putExtras(extras), chosen)

    def share(self, document: Document) -> None:
        assert isinstance(document, AndroidDocument)
        intent = java_class("android.content.Intent")
        extras = java_class("android.os.Bundle")()
        extras.putParcelable(intent.EXTRA_STREAM, document.uri)
        sending = intent(intent.ACTION_SEND).setType(_BYTES).putExtras(extras)
        sending.addFlags(intent.FLAG_GRANT_READ_URI_PERMISSION)
        with failing_as("Android cannot pass the file on from here. It is written, so attach it from the other app."):
            activity().startActivity(intent.createChooser(sending, None))

    def _ask(self, request: Any, chosen: Callable[[Document], None]) -> None:
        request.addCategory(java_class("android.content.Intent").CATEGORY_OPENABLE)
        self._last_request += 1
        self._waiting[self._last_request] = chosen
        with failing_as("Android's file picker did not open. Turn on the Files app in Android's Settings, under Apps."):
            activity().startActivityForResult(request, self._last_request)

    def _on_result(self, request_code: int, result_code: int, answer: Any) -> None:
        """On Android's main thread, perhaps before the app has resumed."""
        chosen = self._waiting.pop(request_code, None)
        if chosen is None or result_code != _RESULT_OK or answer is None:
            return
        uri = answer.getData()
        if uri is not None:
            chosen(AndroidDocument(uri))
