"""Reading and writing problems, and the store of saved work."""
