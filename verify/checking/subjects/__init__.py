"""What can be checked: a rule or a claim. A `Subject` gives the methods one interface to both."""
