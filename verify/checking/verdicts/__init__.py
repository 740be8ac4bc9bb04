"""From the results of a check's tasks to its verdict, and to a report that says exactly what was covered."""
