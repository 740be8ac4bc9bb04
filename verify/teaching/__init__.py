"""What a page about a rule shows: instances, broken versions, and the means to try solutions."""

from verify.teaching.breaking import gadgets_in as gadgets_in
from verify.teaching.examples import Example as Example, labels_or_none as labels_or_none
from verify.teaching.lesson import Lesson as Lesson, is_drawable as is_drawable, lesson_for as lesson_for
from verify.teaching.live import (
    Room as Room,
    Tracing as Tracing,
    fixed_tracing as fixed_tracing,
    live_tracing as live_tracing,
)
