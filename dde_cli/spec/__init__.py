"""From YAML to a checked spec, with errors that point at a line."""
