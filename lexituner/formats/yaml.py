"""YAML as a tree of plain text with its places in the file. No tag is acted on, and no alias is expanded."""

import re
from dataclasses import dataclass, field
from typing import Any

from lexituner.errors import LexiTunerError
from lexituner.formats.source import Source, once_per_source

_MAX_NESTING = 32
_BREAK = re.compile("\r\n|[\r\n\x85\u2028\u2029]")


@dataclass
class Node:
    """`start` and `end` are places in the content. A scalar has `text`; a mapping's `items` are key, value, key…"""

    start: int
    end: int
    text: str | None = None
    is_mapping: bool = False
    items: list["Node"] = field(default_factory=list)

    def pairs(self) -> dict[str, tuple["Node", "Node"]]:
        """Each key's node and its value, by the key's text."""
        pairs = zip(self.items[::2], self.items[1::2], strict=True) if self.is_mapping else ()
        return {key.text or "": (key, value) for key, value in pairs}


@once_per_source
def parse_yaml(source: Source) -> Node:
    """The first document. Every scalar stays text, since YAML would take the phone `n` for false and `1` for one."""
    import yaml

    content = source.text.content
    starts = [0, *(found.end() for found in _BREAK.finditer(content)), len(content)]
    stack = [Node(0, 0)]
    try:
        for event in yaml.parse(content, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
            marks: Any = event.start_mark, event.end_mark
            start, end = (starts[min(mark.line, len(starts) - 1)] + mark.column for mark in marks)
            if isinstance(event, yaml.CollectionEndEvent):
                node = stack.pop()
                # A block's end is marked where the next thing begins, which may be after comments.
                node.end = end if end > start or not node.items else node.items[-1].end
            elif isinstance(event, yaml.NodeEvent):
                node = Node(start, end, getattr(event, "value", None), isinstance(event, yaml.MappingStartEvent))
                stack[-1].items.append(node)
                stack += [node] * isinstance(event, yaml.CollectionStartEvent)
                if len(stack) > _MAX_NESTING:
                    cause = f"The YAML is nested more than {_MAX_NESTING} deep."
                    raise LexiTunerError(cause, "Check that it is a lexicon.", source.path, marks[0].line + 1)
    except (yaml.YAMLError, UnicodeError) as error:
        mark, what = getattr(error, "problem_mark", None), getattr(error, "problem", None) or "a forbidden character"
        line = mark.line + 1 if mark else None
        raise LexiTunerError(f"The YAML is damaged: {what}.", "Mend it there.", source.path, line) from error
    return next(iter(stack[0].items), stack[0])
