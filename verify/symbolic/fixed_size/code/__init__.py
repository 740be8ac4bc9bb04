"""The evaluator for one fixed size: it runs the forms of `syntax`, unrolls loops, and merges or forks at branches."""
