"""What compiled code is made with: the compiler and its cache, array loops, random numbers."""
