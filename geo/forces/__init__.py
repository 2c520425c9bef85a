"""Reading a result's forces: what each face is called, and which the collapse fixes."""
