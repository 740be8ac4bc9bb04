"""A rule that is proved for all sizes, as a Lean file that stands alone. docs/architecture.md tells how it is made."""

from verify.lean.files import lean_text as lean_text
from verify.lean.running import (
    LEAN_SECONDS as LEAN_SECONDS,
    LeanOutcome as LeanOutcome,
    LeanStatus as LeanStatus,
    checked_by_lean as checked_by_lean,
)
from verify.lean.syntax import Unsupported as Unsupported
