"""Templates. Everything is escaped, so a user's names stay text."""

from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup

from reductions.problems.formulas import Formula
from reductions.problems.problem import sizes_of, summary_of
from reductions.wording import printable


def _without_control_codes(value: Any) -> Any:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _with_code(text: str) -> Markup:
    """Messages put names from the code in backticks."""
    pieces = printable(text).split("`")
    return Markup().join(Markup("<code>{}</code>").format(piece) if i % 2 else piece for i, piece in enumerate(pieces))


@cache
def _environment() -> jinja2.Environment:
    from fairreduce.drawing.entries import Namer, gadgets_set_apart
    from fairreduce.drawing.graphs import graph_picture
    from fairreduce.drawing.grids import grids_of, settings_of
    from fairreduce.pages.narration import witness_text
    from verify.checking import BLAME
    from verify.teaching import is_drawable

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("fairreduce.pages"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_without_control_codes,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(sizes_of=sizes_of, summary_of=summary_of, Namer=Namer, literal_name=Formula.literal_name)
    environment.filters["with_code"] = _with_code
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.globals.update(grids_of=grids_of, settings_of=settings_of, graph_picture=graph_picture)
    environment.globals.update(
        BLAME=BLAME, witness_text=witness_text, gadgets_set_apart=gadgets_set_apart, is_drawable=is_drawable
    )
    return environment


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values) + "\n"
