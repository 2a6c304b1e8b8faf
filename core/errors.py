"""The one family of exceptions. Their text is written for the user."""


class MoridoError(Exception):
    """The base of every error that a user can act on. Its text can be shown as it is."""


class InputError(MoridoError):
    """Bad input. Each of `problems` is one line that names the place, the rule and the remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class NoResultError(MoridoError):
    """Valid input that has no answer, such as a surface on which nothing drives the mass.

    `status` is a fixed word for programs, such as `not_driven`. `message` is for the user, and may
    be translated or reworded.
    """

    def __init__(self, status: str, message: str) -> None:
        super().__init__(status, message)
        self.status = status
        self.message = message

    def __str__(self) -> str:
        return self.message
