"""What `dde solve` prints and writes."""
