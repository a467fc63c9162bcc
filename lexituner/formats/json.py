"""JSON files that are one document."""

import json
from typing import Any

from lexituner.errors import LexiTunerError
from lexituner.formats.source import Source


def parse_json(source: Source) -> Any:
    try:
        return json.loads(source.text.content)
    except json.JSONDecodeError as error:
        raise LexiTunerError(
            f"The JSON is damaged: {error.msg}.", "Mend it there.", source.path, error.lineno
        ) from error
    except (RecursionError, ValueError) as error:
        cause = "The JSON is nested too deeply, or has a number that is too long."
        raise LexiTunerError(cause, "Check that it is the file that you meant.", source.path) from error


def json_label(value: object) -> str:
    """JSON can hold half of a surrogate pair, which could not be written again."""
    return "" if value is None else str(value).encode("utf-8", "replace").decode()
