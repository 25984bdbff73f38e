"""Nested brackets, as Python, Sage, JSON and Mathematica print them. Nothing is evaluated.

    group  = [word] "(" member... ")" | [word] "[" member... "]" | "{" member... "}"
    member = group | quoted text | word | arrow

A prompt or `name =` may stand before a group. `ast` would refuse words without quotes, and needs
gigabytes for a million edges.
"""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from treecsf.formats.lines import Line
from treecsf.formats.source import BadLine
from treecsf.formats.syntax.words import ARROW, DASH, Quoted

MAX_DEPTH = 20
LINK = "<->"
"""The member that stands for any arrow, or for a dash between spaces."""

_PREFIX = re.compile(r"\s*(?:sage:\s*|>>>\s*|(?:In|Out)\[\d+\]\S*=\s*)?(?:\w+\s*=\s*)?")
_START = re.compile(_PREFIX.pattern + r"(?:[\w.]+[(\[]\s*|(?=\w*Edge\[)\w+)?[\[({]")
_TOKEN = re.compile(
    r"""(?P<gap>[,;\s]+)|(?P<open>(?:[\w.]+)?[(\[]|\{)|(?P<close>[\])}])"""
    rf"""|(?P<link>{ARROW}|(?<=\s){DASH}(?=\s))"""
    r"""|(?P<double>"(?:[^"\\]|\\.)*")|(?P<single>'(?:[^'\\]|\\.)*')"""
    rf"""|(?P<word>(?!')(?:\w++|(?!{ARROW})[^\[\](){{}},;\s"])++)|(?P<stray>.)"""
)
_ESCAPE = re.compile(r"""\\([\\'"])""")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Group(NamedTuple):
    line: int
    opener: str
    members: list["Group | str"]


def opens_list(text: str) -> bool:
    """Whether a line opens a bracket, perhaps after `name =` or `Graph(`."""
    return _START.match(text) is not None


def groups(lines: Iterator[Line]) -> Iterator[Group]:
    """The outermost groups. A call with one argument, such as `np.int64(3)`, is that argument."""
    stack: list[Group] = []
    for number, text, _ in lines:
        prefix = None if stack else _PREFIX.match(text)
        for token in _TOKEN.finditer(text, prefix.end() if prefix else 0):
            kind = token.lastgroup
            if kind == "gap":
                continue
            if kind == "open":
                stack.append(Group(number, token[0], []))
                if len(stack) > MAX_DEPTH:
                    raise BadLine(number, f"brackets are nested more than {MAX_DEPTH} deep")
            elif kind == "close" and stack and token[0] == _CLOSERS[stack[-1].opener[-1]]:
                group = stack.pop()
                is_call = len(group.opener) > 1 and len(group.members) == 1
                closed = group.members[0] if is_call else group
                if stack:
                    stack[-1].members.append(closed)
                elif isinstance(closed, Group):
                    yield closed
                else:
                    raise BadLine(number, f"{closed!r:.40} is not a list of edges")
            elif stack and kind in ("word", "link"):
                stack[-1].members.append(token[0] if kind == "word" else LINK)
            elif stack and kind in ("single", "double"):
                stack[-1].members.append(_unquoted(token[0]))
            else:
                raise BadLine(number, f"{token[0]!r:.40} is out of place in a list of edges")
    if stack:
        raise BadLine(stack[-1].line, "the list is cut short: a bracket is never closed")


def _unquoted(text: str) -> Quoted:
    """Undo the escapes of quotes and backslashes. Others stay: a name may be typed in TeX."""
    if "\\u" in text:
        with suppress(ValueError):
            return Quoted(json.loads(text))
    return Quoted(_ESCAPE.sub(r"\1", text[1:-1]) if "\\" in text else text[1:-1])
