"""Everything that makes a trial from other solutions, without knowing their cost."""
