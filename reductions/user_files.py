"""Rules and problems from a user's Python file. Loading a file runs it, once in each process."""

import hashlib
import linecache
import re
import sys
import threading
import traceback
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from reductions.catalogue import rule, rule_classes
from reductions.errors import InputError
from reductions.formats.text import read_text
from reductions.problems import Problem
from reductions.reduction import AnyRule, Chain, Reduction
from reductions.wording import suggestion

_MODULE_PREFIX = "_fairreduce_user_"


@dataclass(frozen=True)
class UserFile:
    location: Path
    module: ModuleType
    rules: dict[str, AnyRule]
    """By the name that each has in the file."""

    @property
    def problems(self) -> list[type[Problem]]:
        defined = [v for v in vars(self.module).values() if isinstance(v, type) and issubclass(v, Problem)]
        return [problem for problem in defined if problem.__module__ == self.module.__name__]


_loaded: dict[str, UserFile] = {}
"""By the name of the module, which is a digest of the file's path and text."""
_loading = threading.RLock()  # A Dask worker runs jobs in several threads.


def load_file(path: str | Path, text: str | None = None) -> UserFile:
    """Run a file, or `text` as if it were that file. If that text has been run already, return the same result.

    A second run would make a second copy of each class, and pickle refuses instances of any copy but the latest.
    """
    text = read_text(path) if text is None else text
    # A private name, since the file may well be called verify.py or reductions.py.
    name = _MODULE_PREFIX + hashlib.sha256(f"{path}\n{text}".encode()).hexdigest()[:16]
    with _loading:
        linecache.cache[str(path)] = (len(text), None, text.splitlines(keepends=True), str(path))
        if name not in _loaded or _loaded[name].location != Path(path).resolve():
            _loaded[name] = _run(path, text, ModuleType(name))
        return _loaded[name]


def _run(path: str | Path, text: str, module: ModuleType) -> UserFile:
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    location = Path(path).resolve()
    if (folder := str(location.parent)) not in sys.path:
        sys.path.append(folder)
    try:
        exec(compile(text, str(path), "exec"), vars(module))
        rules = {cls.__name__: cls() for cls in rule_classes(module) if cls.construct is not Reduction.construct}
    except SyntaxError as error:
        raise InputError(f"{error.filename}, line {error.lineno}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        place = f"{path}, line {lines[-1]}" if lines else path
        raise InputError(f"{place}: loading the file raised {type(error).__name__}: {error}") from None
    _require_complete(path, module, rules)
    ids = Counter(found.id for found in rules.values())
    for name, found in rules.items():
        if ids[found.id] > 1:
            found.id += "-" + re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "-", name).lower()
    chains = {name: value for name, value in vars(module).items() if isinstance(value, Chain)}
    return UserFile(location, module, rules | chains)


def _require_complete(path: str | Path, module: ModuleType, rules: dict[str, AnyRule]) -> None:
    """A rule that is silently passed over would look as if it had been checked."""
    classes = [value for value in vars(module).values() if isinstance(value, type) and issubclass(value, Reduction)]
    own = [cls for cls in classes if cls.__module__ == module.__name__]
    for cls in own:
        if cls.__name__ not in rules and not any(other is not cls and issubclass(other, cls) for other in own):
            raise InputError(
                f"{path}: {cls.__name__} is no complete rule; it must derive from Reduction[Source, Target], "
                "with two problem classes, and define construct(self, source)"
            )


def names_file(reference: str) -> bool:
    return bool(re.search(r"\.py(:\w+)?$", reference, re.IGNORECASE))


def split_reference(reference: str) -> tuple[str, str | None]:
    """`FILE.py` or `FILE.py:Name`, as the path and the name."""
    match = re.fullmatch(r"(.*\.py):(\w+)", reference, re.IGNORECASE)
    return (match[1], match[2]) if match else (reference, None)


def rules_named(reference: str, text: str | None = None) -> dict[str, AnyRule]:
    """The rules that an id, `FILE.py` or `FILE.py:ClassName` stands for, each under a reference to it alone."""
    if not names_file(reference):
        steps = [rule(id.strip()) for id in reference.split(">>")]
        return {reference: steps[0] if len(steps) == 1 else Chain(steps)}
    path, name = split_reference(reference)
    rules = load_file(path, text).rules
    if not rules:
        raise InputError(f"{path} defines no rule; a rule is a class that derives from Reduction[Source, Target]")
    if name is None:
        return {path if len(rules) == 1 else f"{path}:{name}": found for name, found in rules.items()}
    if name not in rules:
        raise InputError(f"{path} has no rule {name!r}; {suggestion(name, rules)}")
    return {reference: rules[name]}


def rule_named(reference: str, text: str | None = None) -> AnyRule:
    found = rules_named(reference, text)
    if len(found) > 1:
        raise InputError(f"{reference} holds {len(found)} rules; name one of {', '.join(found)}")
    return next(iter(found.values()))
