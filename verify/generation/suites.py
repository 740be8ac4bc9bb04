"""A folder of generated instances with a manifest."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

from reductions.formats.json_text import format_json
from reductions.formats.text import make_folder, write_text
from verify.generation.requests import Request


def without_answer(generated: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in generated.items() if key != "known"}


def write_suite(folder: Path, requests: Sequence[Request], generated: Sequence[dict[str, Any]], blind: bool) -> None:
    """The manifest is written last, so a folder that has one is complete."""
    make_folder(folder)
    entries = []
    for index, (request, data) in enumerate(zip(requests, generated)):
        name, text = f"{request.problem}-{index:04}.json", format_json(without_answer(data) if blind else data) + "\n"
        write_text(folder / name, text)
        recipe = asdict(request) | {"family": request.chosen_family().name, "via": list(request.via)}
        entries.append({"file": name, "sha256": hashlib.sha256(text.encode()).hexdigest(), **recipe, **data["known"]})
    manifest = {"format": 1, "version": version("fairreduce"), "instances": entries}
    write_text(folder / "manifest.json", format_json(manifest) + "\n")
