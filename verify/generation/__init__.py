"""Hard instances with known answers, and ways to measure how hard they are."""
