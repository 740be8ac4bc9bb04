"""The front end of both readers, and the only part of them that looks at Python's `ast`.

`source.definition_of(function)` finds a function's text, and `lowering` turns it into the plain `forms` that both
readers evaluate. `scoping` says where each name lives, and `idioms` recognises a few habits of writing.
"""
