"""Rich display in notebooks. Pages belong to the application, which offers them through an entry point."""

from typing import Any


class Displayed:
    def _repr_html_(self) -> Any:
        from importlib.metadata import entry_points

        renderers = entry_points(group="fairreduce.display", name="html")
        return next((renderer.load()(self) for renderer in renderers), None)
