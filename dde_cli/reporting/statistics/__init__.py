"""What the stored runs show, as numbers. Tables and figures only present them."""
