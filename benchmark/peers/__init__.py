"""Other tools, each run as a program from file to answer."""
