"""What a pickle holds: public classes, a format number, and plain data.

A private record is stored as a dict of its fields, under a tag. So its class can be moved or
renamed, and can gain fields that have defaults, without a change of format.
"""

import copy
import inspect
import sys
from collections.abc import Callable
from typing import Any, Self, TypeVar

Class = TypeVar("Class", bound=type)

FORMAT = 4
PACKAGE = "sklearn_ccembed"
TAG = "ccembed record"

_classes: dict[str, Any] = {}


def stored_as(tag: str) -> Callable[[Class], Class]:
    """Mark a private class whose objects a public one keeps. The tag must never change."""

    def mark(cls: Class) -> Class:
        setattr(cls, TAG, tag)
        _classes[tag] = cls
        return cls

    return mark


class Storable:
    """The base of every public class that has a state."""

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        is_ours = cls.__module__.startswith(f"{PACKAGE}.")
        if is_ours and cls.__name__ in sys.modules[PACKAGE].__all__:
            cls.__module__ = PACKAGE  # This is where a pickle will look for it.

    def __getstate__(self) -> dict[str, Any]:
        if getattr(self, "__slots__", None):
            raise TypeError(f"{type(self).__name__} has __slots__, which a pickle would lose.")
        return _each(plain, vars(self)) | {"_format": FORMAT}

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = dict(state)
        version = state.pop("_format", None)
        if version is None:
            from .._old_pickles import upgraded

            state = upgraded(_each(plain, state))
        elif version > FORMAT:
            raise ValueError(
                f"This version of sklearn-ccembed opens pickles up to format {FORMAT}, but this "
                f"one has format {version}. Upgrade the package."
            )
        vars(self).update(_each(restored, state))
        self._add_newer_parameters()

    def _add_newer_parameters(self) -> None:
        """An estimator's parameter that is newer than its pickle has its default."""
        if not hasattr(self, "get_params"):
            return
        for cls in type(self).__mro__:  # A user's subclass may not pass all of them on.
            if cls.__module__ != PACKAGE:
                continue
            for name, parameter in inspect.signature(cls).parameters.items():
                if parameter.default is not parameter.empty and not hasattr(self, name):
                    setattr(self, name, parameter.default)

    # A copy need not go by way of plain data.

    def __copy__(self) -> Self:
        return _with_state(type(self), vars(self))

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        result = memo[id(self)] = _with_state(type(self), {})
        vars(result).update(copy.deepcopy(vars(self), memo))
        return result


def plain(value: Any) -> Any:
    """A record, or a collection of them, as tagged dicts. Anything else is left alone."""
    if hasattr(type(_first_item(value)), TAG):
        return _each(plain, value)
    if not hasattr(type(value), TAG):
        return value
    if isinstance(value, tuple):
        fields = value._asdict()  # type: ignore[attr-defined]
    elif isinstance(value, dict):
        fields = {"items": dict(value)}
    else:
        fields = vars(value)
    return {TAG: getattr(value, TAG)} | _each(plain, fields)


def restored(value: Any) -> Any:
    """The reverse of plain."""
    if not _is_record(value):
        return _each(restored, value) if _is_record(_first_item(value)) else value
    fields = _each(restored, value)
    cls = _classes[fields.pop(TAG)]
    if issubclass(cls, tuple):
        return cls(**fields)
    if issubclass(cls, dict):
        return cls(fields["items"])
    return _with_state(cls, fields)


def _is_record(value: object) -> bool:
    return type(value) is dict and TAG in value


def _first_item(value: Any) -> object:
    """A collection holds records alone, or none. So users' long lists need not be searched."""
    if type(value) is dict:
        return next(iter(value.values()), None)
    if type(value) in (list, tuple):
        return next(iter(value), None)
    return None


def _each(function: Callable[[Any], Any], items: Any) -> Any:
    if isinstance(items, dict):
        return {key: function(item) for key, item in items.items()}
    return type(items)(map(function, items))


def _with_state(cls: Any, state: dict[str, Any]) -> Any:
    result = cls.__new__(cls)
    vars(result).update(state)
    return result
