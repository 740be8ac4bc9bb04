"""The one place where bytes become text, and where files are written."""

import codecs
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import BinaryIO

from reductions.errors import InputError, TooLarge
from reductions.limits import MAX_DIGITS, MAX_FILE_BYTES, brief, long_integers

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def display_name(path: str | Path) -> str:
    return "standard input" if str(path) == "-" else str(path)


def _just_past_the_limit(stream: BinaryIO) -> bytes:
    # In pieces, since one read would allocate all that it asks for.
    data = bytearray()
    while len(data) <= MAX_FILE_BYTES and (piece := stream.read(2**16)):
        data += piece
    return bytes(data)


def read_bytes(path: str | Path) -> bytes:
    """The contents of a file, or of standard input for `-`."""
    try:
        if str(path) == "-":
            data = _just_past_the_limit(sys.stdin.buffer)
        else:
            with open(path, "rb") as file:
                too_large = os.fstat(file.fileno()).st_size > MAX_FILE_BYTES
                data = b"" if too_large else _just_past_the_limit(file)
            if too_large:
                raise _too_large(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise _too_large(path)
    return data


def _too_large(path: str | Path) -> TooLarge:
    return TooLarge(f"{display_name(path)}: the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text with Unix line ends. Without `encoding`, UTF-8, -16 and -32 are told apart; a code page is not guessed."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if marked is None and encoding is None and b"\0" in data[:2]:
        marked = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(marked or encoding or "utf-8")
    except LookupError:
        raise InputError(f"there is no encoding {encoding!r}; try cp1252 or cp1250") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: the byte 0x{data[error.start]:02x} is not {error.encoding.upper()} text; "
            "save the file as UTF-8, or name its code page, as in --encoding cp1252"
        ) from None
    if "\0" in text:
        raise InputError("this is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").removesuffix("\x1a")


def read_text(path: str | Path, encoding: str | None = None) -> str:
    data = read_bytes(path)
    try:
        return decode(data, encoding)
    except InputError as error:
        raise InputError(f"{display_name(path)}: {error}") from None


def whole_number(token: str, place: str = "") -> int:
    """An integer in decimal digits, of any length up to the limit."""
    if len(token) < 19 and token.isascii() and token.isdigit():
        return int(token)
    place = place and f"{place}: "
    if not re.fullmatch(r"[+-]?[0-9]+", token):
        raise InputError(f"{place}expected a whole number, not {brief(token)}")
    if len(token) > MAX_DIGITS:
        raise TooLarge(f"{place}a number has {len(token):,} digits; the limit is {MAX_DIGITS:,}")
    with long_integers():
        return int(token)


def write_text(path: str | Path, text: str) -> None:
    """Write a file whole or not at all."""
    target = Path(path)
    try:
        if target.exists() and not target.is_file() and not target.is_dir():
            target.write_text(text, encoding="utf-8")  # A device or pipe must not be replaced.
            return
        target = target.resolve()
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".fairreduce-") as folder:
            draft = Path(folder, "draft")
            draft.write_text(text, encoding="utf-8", newline="", errors="backslashreplace")
            if target.is_file():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def make_folder(path: str | Path) -> None:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: the folder cannot be made: {error.strerror}") from None
