"""The command's entry point for `python -m logitcore`."""

from logitcore.cli import main

if __name__ == "__main__":
    main(prog_name="logitcore")
