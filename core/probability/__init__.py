"""Random variables and fields, FORM, sampling and the length effect, for any limit state."""
