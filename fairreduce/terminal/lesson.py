"""A rule explained in the terminal."""

import textwrap

from fairreduce.pages.narration import title_of, walkthrough
from fairreduce.terminal.output import say
from reductions.explanation import proof_of
from reductions.wording import one_line
from verify.checking import failure_lines, field_lines, labelled
from verify.teaching import Lesson, gadgets_in


def _say_paragraph(text: str) -> None:
    say(textwrap.fill(text, 110, initial_indent="  ", subsequent_indent="    "))


def say_lesson(lesson: Lesson) -> None:
    rule = lesson.rule
    say(rule.id + (f" ({rule.citation})" if rule.citation else ""))
    for step in rule.steps:
        proof = proof_of(step, lesson.examples[0].source if lesson.examples and step is rule else None)
        for text in filter(None, [proof.idea, *proof.paragraphs]):
            _say_paragraph(text)
    for example in lesson.examples:
        say("", title_of(example), *labelled("source", field_lines(example.source)))
        say(*labelled("target", field_lines(example.target)))
        for dimension, parts in example.labels.items():
            _say_paragraph(f"The target's {dimension}: {one_line('; '.join(part.name for part in parts), 400)}")
        for heading, text in walkthrough(rule, example):
            _say_paragraph(f"{heading}: {text}")
    if lesson.examples and (gadgets := gadgets_in(lesson.examples[0].labels)):
        say("", "Gadgets")
        for gadget in gadgets:
            _say_paragraph(f"{gadget.name}: {gadget.lemma}")
    for breakage in lesson.breakages:
        failure = breakage.counterexample
        say(
            "",
            f"Broken on purpose: {breakage.title}",
            *(failure_lines(failure) if failure else ["  A short search found no counterexample."]),
        )
    say("", lesson.verdict)
