"""The formats that have a syntax of their own, each read by `_name.read_name`."""
