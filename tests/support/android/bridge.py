"""Stands in for pyjnius. A class has only the methods declared on it, and each holds to its signature."""

import re
import threading
from functools import wraps

misuses = []  # kept as well as raised, because the app catches errors
_PRIMITIVES = {"Z": bool, "I": int, "J": int, "F": float, "Ljava/lang/String;": str}


class JavaException(Exception):
    pass


def require(condition, words):
    if not condition:
        misuses.append(words)
        raise AssertionError(words)


def _fits(value, kind):
    if kind.startswith("["):
        return isinstance(value, list | tuple) and all(_fits(each, kind[1:]) for each in value)
    if value is None:
        return kind.startswith("L")
    if kind in _PRIMITIVES:
        return type(value) is _PRIMITIVES[kind]
    if isinstance(value, PythonJavaClass):
        return kind[1:-1] in value.__javainterfaces__
    return isinstance(value, JavaObject) and kind[1:-1] in value.java_types


def signature(descriptor):
    """`descriptor` is the real method's, as JNI spells it."""
    kinds = re.findall(r"\[*(?:L[^;]+;|[A-Z])", descriptor[1 : descriptor.index(")")])

    def declare(method):
        @wraps(method)
        def checked(self, *arguments, **named):
            fit = not named and len(arguments) == len(kinds) and all(map(_fits, arguments, kinds))
            require(fit, f"{method.__qualname__}{descriptor} was given {arguments} {named}")
            # pyjnius detaches a thread as `Thread.run` ends, so it misses one that has a `run` of its own.
            require(type(threading.current_thread()).run is threading.Thread.run, "this thread would never detach")
            return method(self, *arguments)

        return checked

    return declare


class JavaObject:
    java_types = ()  # those that it is passed as

    def __getattr__(self, name):
        require(name.startswith("_"), f"{type(self).__name__} has no {name}")
        raise AttributeError(name)


def java_method(descriptor, name=None):
    def mark(method):
        method.java = (name or method.__name__, descriptor)
        return method

    return mark


class PythonJavaClass:
    def __init__(self):
        members = [getattr(self, name) for name in dir(self)]
        self.methods = {member.java: member for member in members if hasattr(member, "java")}


class Collection(JavaObject):
    """A java.util.List, or a Set."""

    def __init__(self, *items):
        self._items = items

    @signature("()I")
    def size(self):
        return len(self._items)

    @signature("(I)Ljava/lang/Object;")
    def get(self, index):
        return self._items[index]

    @signature("(Ljava/lang/String;)Z")  # it takes any object, and is given only strings
    def contains(self, item):
        return item in self._items

    @signature("()[Ljava/lang/Object;")
    def toArray(self):
        return list(self._items)
