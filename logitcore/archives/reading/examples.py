"""The documented address of `make_examples`."""

from logitcore.archives.built_in.examples import make_examples

__all__ = ["make_examples"]
