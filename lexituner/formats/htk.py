"""HTK's strings, as its dictionaries and label files write them: quoted, escaped, or byte by byte in octal."""

import re

# A quote that is not closed is taken as part of the word, as in 'EM: HTK reads such files in its raw mode.
STRING = re.compile(r""""(?:\\.|[^"\\])++"(?!\S)|'(?:\\.|[^'\\\s])++'(?!\S)|(?:\\.|\S)++""")
OCTAL = re.compile(r"\\[0-3][0-7][0-7]")
_ESCAPE = re.compile(r"((?:\\[0-3][0-7][0-7])+)|\\(.)")


def unescape(string: str, encoding: str) -> str:
    if len(string) > 2 and string[0] == string[-1] and string[0] in "\"'":
        string = string[1:-1]
    if "\\" not in string:
        return string

    def character(escape: re.Match[str]) -> str:
        if escape[2]:
            return escape[2]
        data = bytes(int(digits, 8) for digits in escape[1].split("\\")[1:])
        try:
            return data.decode(encoding)
        except UnicodeError:
            return data.decode("latin-1")

    return _ESCAPE.sub(character, string)


def escape(string: str, octal_encoding: str | None = None) -> str:
    """With `octal_encoding`, letters beyond ASCII are written as its bytes, as HTK's own tools do."""
    string = string.replace("\\", "\\\\")
    if octal_encoding:
        string = "".join(
            letter if letter.isascii() else "".join(f"\\{byte:03o}" for byte in letter.encode(octal_encoding))
            for letter in string
        )
    if len(string.split()) > 1:
        return '"' + string.replace('"', '\\"') + '"'
    return "\\" + string if string.startswith(("'", '"')) else string
