"""Small helpers that know nothing of searching: text, names, numbers, files and the machine."""
