"""Kinds of instance that random drawing seldom gives, so that the searches must make them on purpose."""
