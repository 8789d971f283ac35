"""From a checked spec to its cells, and to the manifest that describes them."""
