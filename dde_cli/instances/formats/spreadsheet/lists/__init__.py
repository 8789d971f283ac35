"""Lists with a record on each row, whose columns are known by their headings."""
