"""Packs named values into the words that the model reads, and back."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence, Sized
from typing import Any, NamedTuple

from ._native import Error

# The digits of VHDL's std_logic, which include Verilog's.
_ONES = str.maketrans("01LHUXZW-", "010100000")
_UNKNOWN = str.maketrans("01LHUXZW-", "000011111")


class Field(NamedTuple):
    name: str
    low: int
    bits: int
    signed: bool
    repeats: int

    def read(self, word: int, index: int) -> int:
        value = (word >> (self.low - index * self.bits)) & ((1 << self.bits) - 1)
        return value - (1 << self.bits) if self.signed and value >> (self.bits - 1) else value

    def split(self, given: object) -> list[tuple[int, int]]:
        """The bits of each of its values, and which of them are x or z."""
        if isinstance(given, (list, tuple)):
            if len(given) != self.repeats:
                raise Error(f"`{self.name}` has {self.repeats} values, and {len(given)} are given")
            return [self._fit(self._plain(item)) for item in given]
        plain = self._plain(given)
        if self.repeats == 1:
            return [self._fit(plain)]
        if isinstance(plain, int):
            plain = format(plain, f"0{self.bits * self.repeats}b")
        step, rest = divmod(len(plain), self.repeats)
        if rest or (isinstance(given, int) and (given < 0 or step > self.bits)):
            raise Error(f"`{self.name}` has {self.repeats} values of {self.bits} bits: give them as a list")
        return [self._fit(plain[end - step : end]) for end in range(len(plain), 0, -step)]

    def _plain(self, given: Any) -> int | str:
        """An integer, or the digits of a simulator's value."""
        if isinstance(given, int):
            return given
        is_logic = isinstance(given, Sized) or hasattr(given, "is_resolvable")
        if not is_logic or isinstance(given, str):
            try:
                return operator.index(given)
            except TypeError:
                pass
        elif (digits := str(given).upper()) and not digits.strip("01LHUXZW-"):
            return digits
        raise TypeError(f"`{self.name}` takes an integer or a signal's value, not {given!r}")

    def _fit(self, plain: int | str) -> tuple[int, int]:
        every_bit = (1 << self.bits) - 1
        if isinstance(plain, str):
            if int(plain.translate(_UNKNOWN), 2):
                return 0, every_bit
            value = int(plain.translate(_ONES), 2)
            plain = value - (1 << len(plain)) if self.signed and value >> (len(plain) - 1) else value
        if not (-(1 << (self.bits - 1)) if self.signed else 0) <= plain <= every_bit:
            raise Error(f"`{self.name}` is {plain}, which does not fit its {self.bits} bits")
        return plain & every_bit, 0


class Packing:
    def __init__(self, fields: Sequence[tuple[str, int, int, bool, int]]) -> None:
        self.fields = [Field(*field) for field in fields]
        self._length = (self.fields[0].low + self.fields[0].bits + 7) // 8

    def pack(self, values: Mapping[str, object]) -> tuple[bytes, bytes]:
        """The word, and a word that marks its x and z bits."""
        names = [field.name for field in self.fields]
        if set(values) != set(names):
            raise Error(f"expected values for {','.join(names)}, and got {','.join(values) or 'none'}")
        word = unknown = 0
        for field in self.fields:
            for index, (ones, unknowns) in enumerate(field.split(values[field.name])):
                word |= ones << (field.low - index * field.bits)
                unknown |= unknowns << (field.low - index * field.bits)
        return word.to_bytes(self._length, "little"), unknown.to_bytes(self._length, "little")

    def unpack(self, packed: bytes) -> dict[str, Any]:
        word = int.from_bytes(packed, "little")
        return {
            field.name: field.read(word, 0)
            if field.repeats == 1
            else [field.read(word, n) for n in range(field.repeats)]
            for field in self.fields
        }
