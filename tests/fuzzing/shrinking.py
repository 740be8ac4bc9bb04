"""Making a program smaller for as long as it still shows a fault."""

from tests.fuzzing.programs import BLOCKS, TOPICS, Node, Program

_LEAVES = {
    kind: [row.template for rows in TOPICS.values() for row in rows.get(kind, ()) if "$" not in row.template][:7]
    for kind in {kind for rows in TOPICS.values() for kind in rows}
}


def _inside(node):
    for part in node.parts:
        yield part
        yield from _inside(part)


def _smaller(node):
    """The trees that differ from this one in one place."""
    if node.kind in BLOCKS:
        for place, statement in enumerate(node.parts):
            for others in [(), *(part.parts for part in statement.parts if part.kind in BLOCKS)]:
                yield node._replace(parts=node.parts[:place] + others + node.parts[place + 1 :])
    elif node.kind != "Do" and node.parts:
        yield from (Node(node.kind, (leaf,)) for leaf in _LEAVES[node.kind])
        yield from (part for part in _inside(node) if part.kind == node.kind)
    for place, part in enumerate(node.parts):
        for other in _smaller(part):
            yield node._replace(parts=(*node.parts[:place], other, *node.parts[place + 1 :]))


def _candidates(program):
    yield from (Program(body, program.starts, program.ends) for body in _smaller(program.body))
    for name in program.ends:
        yield Program(program.body, program.starts, {n: end for n, end in program.ends.items() if n != name})


def shrunk(program, is_faulty):
    while True:
        shorter = (other for other in _candidates(program) if len(other.text) < len(program.text))
        if (found := next(filter(is_faulty, shorter), None)) is None:
            return program
        program = found
