"""One check, and the rows of its calculation."""
