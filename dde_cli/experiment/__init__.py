"""From a spec to planned runs, and from those to a results folder; and checking one."""
