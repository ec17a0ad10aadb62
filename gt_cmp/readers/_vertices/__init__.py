"""Tables with a row for each vertex, which serve as `nodes` and as places.

`_table` reads one, from a frame or through `_file`, which finds its `_delimiter`, `_header` and
`_footer`. `_key` chooses its column of ids, `_columns` makes properties of the others, and
`_nodes` joins it to a network. Joining places is the job of ``gt_cmp.places``.
"""
