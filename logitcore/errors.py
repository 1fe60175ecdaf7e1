"""The errors that reach a user. Each message gives the cause, the value and the way out."""

OUT_OF_MEMORY = (
    "This computer ran out of memory. Close other programs, or give fewer stations, years or "
    "columns at a time."
)


class InputError(ValueError):
    """The data or the choices cannot be used."""

    def retold(self, prefix: str = "") -> "InputError":
        """The same refusal after `prefix`, with no traceback that would keep the data alive."""
        return InputError(f"{prefix}{self}")


class ConvergenceError(InputError):
    """No fit of the promised accuracy was found for this data and penalty."""
