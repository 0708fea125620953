"""The one error that bad input raises."""


class InputError(ValueError):
    """Bad input. Each fault names the file, the place and the cause; the command line lists them and exits 2."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)


class Notice(UserWarning):
    """Something that the user should know, and that stops nothing."""
