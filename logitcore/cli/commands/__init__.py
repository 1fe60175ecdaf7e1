"""The commands: a module each, as `logitcore.cli.lazy_group` expects them."""
