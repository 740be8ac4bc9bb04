"""What a page about a rule shows: instances, broken versions, and the means to try solutions."""
