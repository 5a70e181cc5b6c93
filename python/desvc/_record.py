"""A JSON object whose fields are attributes."""

import functools
import reprlib
import types
import typing
from typing import Any

#: A notebook stores each result's `repr` beside its HTML, so a trace or a plot is cut short there.
_BRIEF = reprlib.Repr()
_BRIEF.maxstring, _BRIEF.maxother, _BRIEF.maxlist, _BRIEF.maxdict = 400, 2000, 20, 20


class Record:
    """A subclass declares its fields' types. Fields can also be read as `record["name"]`, and `json` has them all."""

    def __init__(self, json: dict[str, Any]) -> None:
        self.json = json
        record: type = type(self)
        kinds = _fields(record)
        for name in kinds | json:
            setattr(self, name, _typed(kinds.get(name), json.get(name)))

    def __getitem__(self, name: str) -> object:
        return vars(self)[name]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other)["json"] == self.json

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={_BRIEF.repr(getattr(self, name))}" for name in self.json)
        return f"{type(self).__name__}({fields})"


@functools.cache
def _fields(record: type) -> dict[str, object]:
    return typing.get_type_hints(record)


def _typed(kind: object, value: object) -> object:
    if isinstance(kind, types.UnionType):
        kind = typing.get_args(kind)[0]
    if isinstance(value, list) and typing.get_origin(kind) is list:
        return [_typed(typing.get_args(kind)[0], entry) for entry in value]
    if isinstance(value, dict) and typing.get_origin(kind) is None and isinstance(kind, type):
        return kind(value) if issubclass(kind, Record) else value
    return value
