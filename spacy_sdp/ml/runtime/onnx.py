"""Writes ONNX models. These few fields spare each start the import of the `onnx` package.

The field numbers are those of onnx.proto.
"""

import struct
from collections.abc import Sequence
from itertools import count
from typing import Any

import numpy as np

_IR_VERSION = 9
_OPSETS = {"": 19, "com.microsoft": 1}
_TYPES = {"float32": 1, "uint8": 2, "int8": 3, "int32": 6, "int64": 7}

# A name in the graph, a constant, or None for an optional input that is left out.
Value = str | np.ndarray | None
# Kept in pieces, so that large weights are copied only once.
_Message = list[bytes]


class Graph:
    """Values are names. An operator is as "Add" or "com.microsoft.Gelu".

    >>> graph = Graph()
    >>> graph.output(graph.add("Mul", graph.input("x"), np.float32([2])))
    """

    def __init__(self, inside: "Graph | None" = None) -> None:
        self._numbers: count[int] = inside._numbers if inside else count()
        self._fields: _Message = _field(2, "graph")

    def input(self, name: str, dtype: str = "float32") -> str:
        self._fields += _field(11, _declare(name, dtype))
        return name

    def output(self, name: str, dtype: str = "float32") -> None:
        self._fields += _field(12, _declare(name, dtype))

    def add(self, operator: str, *inputs: Value, **attributes: Any) -> str:
        return self.add_many(1, operator, *inputs, **attributes)[0]

    def add_many(self, outputs: int, operator: str, *inputs: Value, **attributes: Any) -> list[str]:
        domain, _, kind = operator.rpartition(".")
        names = [self.new_name() for _ in range(outputs)]
        node = _field(4, kind) + _field(7, domain)
        node += _repeated(1, list(map(self._name_of, inputs))) + _repeated(2, names)
        node += _repeated(5, [_attribute(*item) for item in attributes.items()])
        self._fields += _field(1, node)
        return names

    def new_name(self) -> str:
        return f"v{next(self._numbers)}"

    def to_bytes(self) -> bytes:
        opsets = [_field(1, domain) + _field(2, version) for domain, version in _OPSETS.items()]
        return b"".join(_field(1, _IR_VERSION) + _repeated(8, opsets) + _field(7, self._fields))

    def _name_of(self, value: Value) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        name, array = self.new_name(), np.asarray(value)
        data = array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes()
        tensor = _repeated(1, array.shape) + _field(2, _TYPES[array.dtype.name])
        self._fields += _field(5, tensor + _field(8, name) + _field(9, [data]))
        return name


def _declare(name: str, dtype: str) -> _Message:
    return _field(1, name) + _field(2, _field(1, _field(1, _TYPES[dtype])))


def _attribute(name: str, value: Any) -> _Message:
    if isinstance(value, list):
        return _field(1, name) + _repeated(8, value) + _field(20, 7)
    number, kind = {float: (2, 1), int: (3, 2), str: (4, 3), Graph: (6, 5)}[type(value)]
    content = value._fields if isinstance(value, Graph) else value
    return _field(1, name) + _field(number, content) + _field(20, kind)


def _repeated(number: int, values: Sequence[Any]) -> _Message:
    return [piece for value in values for piece in _field(number, value)]


def _field(number: int, value: int | float | str | _Message) -> _Message:
    if isinstance(value, int):
        return [_varint(number << 3) + _varint(value % (1 << 64))]
    if isinstance(value, float):
        return [_varint(number << 3 | 5) + struct.pack("<f", value)]
    pieces = [value.encode()] if isinstance(value, str) else value
    return [_varint(number << 3 | 2) + _varint(sum(map(len, pieces))), *pieces]


def _varint(value: int) -> bytes:
    encoded = bytearray()
    while value > 0x7F:
        encoded.append(value & 0x7F | 0x80)
        value >>= 7
    return bytes([*encoded, value])
